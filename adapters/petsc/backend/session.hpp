#pragma once

#include <type_traits>
#include <utility>

#include <petscksp.h>

#include "ahat/detail/function_ref.hpp"
#include "ahat/detail/ranks.hpp"

static_assert(std::is_same_v<PetscScalar, double>, "ahat needs a PETSc with real doubles");

namespace ahat::detail::petsc {

/// Starts PETSc on these ranks, unless the program has. It then installs no signal handlers, and
/// ends with the process or with end_session().
void begin_session(const Ranks& ranks);
void end_session();

/// Throws for any of PETSc's codes but 0. Call it within Communicator::together().
void check(PetscErrorCode code);

/// Destroys an object, unless PETSc has ended, and with it the object.
void destroy(PetscObject object);

/// Owns one reference to an object of PETSc.
template <class Object>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Owned() { destroy(reinterpret_cast<PetscObject>(object_)); }

  operator Object() const { return object_; }

  /// For the function that creates the object. It must be empty.
  Object* out() { return &object_; }

 private:
  Object object_ = nullptr;
};

/// This rank's entries of a Vec, to read or to write, for as long as it lives.
template <class Double>
class Entries {
 public:
  explicit Entries(Vec vector) : vector_(vector) {
    check(VecGetLocalSize(vector, &size_));
    if constexpr (std::is_const_v<Double>) {
      check(VecGetArrayRead(vector, &values_));
    } else {
      check(VecGetArray(vector, &values_));
    }
  }
  Entries(const Entries&) = delete;
  Entries& operator=(const Entries&) = delete;
  ~Entries() {
    if constexpr (std::is_const_v<Double>) {
      static_cast<void>(VecRestoreArrayRead(vector_, &values_));
    } else {
      static_cast<void>(VecRestoreArray(vector_, &values_));
    }
  }

  Double* data() const { return values_; }
  PetscInt size() const { return size_; }
  Double& operator[](PetscInt k) const { return values_[k]; }

 private:
  Vec vector_;
  PetscInt size_ = 0;
  Double* values_ = nullptr;
};

/// The communicator of some ranks, on which PETSc works. The ranks must outlive it.
class Communicator {
 public:
  explicit Communicator(const Ranks& ranks);
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  ~Communicator();

  operator MPI_Comm() const { return work_; }
  const Ranks& ranks() const { return ranks_; }

  /// Calls PETSc, which takes one thread at a time. An exception reaches the caller if all ranks
  /// meet one. Otherwise the rest wait inside PETSc, where nothing can reach them, so it prints the
  /// message and aborts.
  void together(FunctionRef<void()> calls) const;

 private:
  bool all_ranks_arrive() const;

  const Ranks& ranks_;
  MPI_Comm work_ = MPI_COMM_SELF;
  MPI_Comm for_errors_ = MPI_COMM_NULL;
};

}  // namespace ahat::detail::petsc
