#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ahat/petsc.hpp"

#include "cube.hpp"

namespace petsc_race {

/// The cube, and ahat's copy of it.
struct Workload : Cube {
  explicit Workload(int nodes_per_side) : Cube(nodes_per_side), domain(K, M, coordinates) {}

  ahat::petsc::Matrices domain;
};

/// A method with all its settings but its effort, which is the number of equal steps, or else the
/// inverse of its tolerance.
struct Contender {
  std::string name;
  bool has_tolerance;

  /// Advances u from 0 to the end. `error` is what the run aims at.
  std::function<void(const Workload&, double effort, double error, Vec u)> run;
};

/// PETSc's BDF, ESDIRK, Rosenbrock and Crank–Nicolson methods, with several inner tolerances.
std::vector<Contender> peers();

/// Radau's methods in equal steps, with several tolerances for their solves.
std::vector<Contender> tuned_ahat();

/// What a case on a mesh gets if it gives nothing but a tolerance.
Contender untuned_ahat();

/// The solution to about ten digits.
void run_reference(const Workload& workload, Vec u);

}  // namespace petsc_race
