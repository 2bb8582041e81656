#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "phases.hpp"
#include "workload.hpp"

namespace ahat::peers {

/// The leading weights of a symmetric scheme; the rest follow from their sum and their symmetry.
struct Scheme {
  const char* name;
  std::size_t drift_count;
  std::vector<double> kicks{};
  std::vector<double> drifts{};
};

/// Strang's, and S₆, S₁₀, SRKN₆ᵇ and SRKN₁₁ᵇ of Blanes and Moan, "Practical symplectic partitioned
/// Runge–Kutta and Runge–Kutta–Nyström methods". The last is A₁₉ of Blanes, Casas and
/// Escorihuela-Tomàs, "Runge–Kutta–Nyström symplectic splitting methods of order 8".
inline std::vector<Scheme> schemes() {
  return {{"strang", 1},
          {"bm4",
           6,
           {0.0792036964311957, 0.353172906049774, -0.0420650803577195},
           {0.209515106613362, -0.143851773179818}},
          {"bm6",
           10,
           {0.0502627644003922, 0.413514300428344, 0.0450798897943977, -0.188054853819569,
            0.541960678450780},
           {0.148816447901042, -0.132385865767784, 0.067307604692185, 0.432666402578175}},
          {"bm4-rkn",
           6,
           {0.0829844064174052, 0.396309801498368, -0.0390563049223486},
           {0.245298957184271, 0.604872665711080}},
          {"bm6-rkn",
           11,
           {0.0414649985182624, 0.198128671918067, -0.0400061921041533, 0.0752539843015807,
            -0.0115113874206879},
           {0.123229775946271, 0.290553797799558, -0.127049212625417, -0.246331761062075,
            0.357208872795928}},
          {"rkn8",
           20,
           {0, 0.12947860656053673066, 0.22225726009267114342, -0.05775148933251472048,
            -0.05783122621039249102, 0.10308729743717535675, -0.14081961255409076821,
            0.02344626034928262767, 0.13485451735668409662, 0.02879738210737793063},
           {0.0505805, 0.149999, -0.05517955107716155735, 0.42375589883533795148,
            -0.21349535358465904806, -0.06807697745740326191, 0.22791705697401343595,
            -0.23537361938105890652, 0.38741386917987804782}}};
}

/// Completes a palindrome of `count` weights that sum to 1.
inline std::vector<double> palindrome(std::vector<double> weights, std::size_t count) {
  const double rest = 1 - 2 * std::accumulate(weights.begin(), weights.end(), 0.0);
  weights.push_back(count % 2 == 1 ? rest : rest / 2);
  while (weights.size() < count) weights.push_back(weights[count - 1 - weights.size()]);
  return weights;
}

/// scale · exp(i time λ) for each eigenvalue λ.
inline Reals drift_factors(const Reals& eigenvalues, double time, double scale) {
  Reals factors(2 * eigenvalues.size());
  for_each_phase(
      length(eigenvalues), [lambda = eigenvalues.data(), time](long j) { return time * lambda[j]; },
      [w = factors.data(), scale](long j, double cosine, double sine) {
        w[2 * j] = scale * cosine;
        w[2 * j + 1] = scale * sine;
      });
  return factors;
}

/// The flow of the pointwise terms.
inline void kick(Schroedinger& equation, double time) {
  Out u = equation.u.data();
  In trap = equation.potential.data();
  const double g = equation.coupling;
  for_each_phase(
      length(equation.potential),
      [=](long j) { return -time * (trap[j] + g * (square(u[2 * j]) + square(u[2 * j + 1]))); },
      [=](long j, double cosine, double sine) {
        const double re = u[2 * j], im = u[2 * j + 1];
        u[2 * j] = cosine * re - sine * im;
        u[2 * j + 1] = cosine * im + sine * re;
      });
}

}  // namespace ahat::peers
