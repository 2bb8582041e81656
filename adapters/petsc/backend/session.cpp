#include "session.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <new>
#include <string>
#include <thread>

#include "ahat/error.hpp"

namespace ahat::detail::petsc {
namespace {

/// Ranks that meet one error do so within this time of each other.
constexpr std::chrono::seconds time_to_fail_together{10};

/// A higher rank waits this much longer for each rank before it, so that only the first one prints.
constexpr std::chrono::milliseconds time_between_ranks{200};

constexpr int exit_code_of_abort = 1;

/// It is never destroyed, since a program may keep a problem until its very end.
std::recursive_mutex& petsc_mutex() {
  static auto* const mutex = new std::recursive_mutex;
  return *mutex;
}

bool started_petsc_here = false;
bool started_mpi_here = false;
std::string first_message;  ///< of the present error

bool has_ended() {
  PetscBool petsc_has = PETSC_FALSE;
  int mpi_has = 0;
  static_cast<void>(PetscFinalized(&petsc_has));
  MPI_Finalized(&mpi_has);
  return petsc_has == PETSC_TRUE || mpi_has != 0;
}

PetscErrorCode keep_message(MPI_Comm /*comm*/, int /*line*/, const char* function,
                            const char* /*file*/, PetscErrorCode code, PetscErrorType type,
                            const char* message, void* /*context*/) {
  if (type == PETSC_ERROR_INITIAL && message != nullptr && function != nullptr) {
    first_message = std::string(message) + " (in " + function + ')';
  }
  return code;
}

/// While it lives, PETSc keeps the message of an error for check(), and prints nothing.
class QuietErrors {
 public:
  QuietErrors() { check(PetscPushErrorHandler(keep_message, nullptr)); }
  QuietErrors(const QuietErrors&) = delete;
  QuietErrors& operator=(const QuietErrors&) = delete;
  ~QuietErrors() { static_cast<void>(PetscPopErrorHandler()); }
};

/// Sets a variable of the environment while it lives, unless the user has.
class DefaultVariable {
 public:
  DefaultVariable(const char* name, const char* value)
      : name_(std::getenv(name) == nullptr ? name : nullptr) {
    setenv(name, value, 0);
  }
  DefaultVariable(const DefaultVariable&) = delete;
  DefaultVariable& operator=(const DefaultVariable&) = delete;
  ~DefaultVariable() {
    if (name_ != nullptr) unsetenv(name_);
  }

 private:
  const char* name_;
};

/// Returns false if it runs already. In a process of its own, Open MPI would otherwise start a
/// daemon, look for networks and take over signals.
bool start_mpi() {
  int is_running = 0;
  MPI_Initialized(&is_running);
  if (is_running != 0) return false;
  const DefaultVariable defaults[] = {{"OMPI_MCA_ess_singleton_isolated", "1"},
                                      {"OMPI_MCA_pml", "ob1"},
                                      {"OMPI_MCA_btl", "self"},
                                      {"OMPI_MCA_opal_signal", ""}};
  int granted = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &granted);
  return true;
}

void require_not_ended() {
  if (has_ended()) throw InputError("PETSc cannot be used, since the program has ended it or MPI");
}

MPI_Comm communicator_of(const Ranks& ranks) {
  if (const auto handle = ranks.communicator()) return MPI_Comm_f2c(*handle);
  if (ranks.size() > 1) throw InputError("PETSc needs ranks that use MPI");
  return MPI_COMM_SELF;
}

}  // namespace

void begin_session(const Ranks& ranks) {
  const std::scoped_lock lock(petsc_mutex());
  ranks.barrier();
  PetscBool is_running = PETSC_FALSE;
  check(PetscInitialized(&is_running));
  if (is_running == PETSC_TRUE) return;
  require_not_ended();
  started_mpi_here = start_mpi();
  PETSC_COMM_WORLD = ranks.size() > 1 ? MPI_COMM_WORLD : MPI_COMM_SELF;
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  check(PetscInitializeNoArguments());
  started_petsc_here = true;
  std::atexit(end_session);
}

void end_session() {
  const std::scoped_lock lock(petsc_mutex());
  if (!std::exchange(started_petsc_here, false) || has_ended()) return;
  static_cast<void>(PetscFinalize());
  if (started_mpi_here) MPI_Finalize();
}

/// What an option or an argument can cause is the user's to mend.
void check(PetscErrorCode code) {
  if (code == 0) return;
  const std::string detail = std::exchange(first_message, {});
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  const char* kind = nullptr;
  static_cast<void>(PetscErrorMessage(code, &kind, nullptr));
  const std::string message = "PETSc: " + (detail.empty() && kind != nullptr ? kind : detail);
  for (const PetscErrorCode of_input :
       {PETSC_ERR_SUP, PETSC_ERR_ARG_WRONG, PETSC_ERR_ARG_OUTOFRANGE, PETSC_ERR_ARG_INCOMP,
        PETSC_ERR_ARG_UNKNOWN_TYPE, PETSC_ERR_ARG_WRONGSTATE, PETSC_ERR_USER,
        PETSC_ERR_USER_INPUT}) {
    if (code == of_input) throw InputError(message);
  }
  throw Error(message);
}

void destroy(PetscObject object) {
  const std::scoped_lock lock(petsc_mutex());
  if (object != nullptr && !has_ended()) static_cast<void>(PetscObjectDestroy(&object));
}

Communicator::Communicator(const Ranks& ranks) : ranks_(ranks) {
  begin_session(ranks);
  work_ = communicator_of(ranks);
  if (ranks.size() > 1) MPI_Comm_dup(work_, &for_errors_);
}

Communicator::~Communicator() {
  if (for_errors_ != MPI_COMM_NULL && !has_ended()) MPI_Comm_free(&for_errors_);
}

void Communicator::together(FunctionRef<void()> calls) const {
  const std::scoped_lock lock(petsc_mutex());
  require_not_ended();
  ranks_.barrier();  // which throws if a rank has left, and would not follow into PETSc
  try {
    const QuietErrors quiet;
    calls();
  } catch (const std::exception& error) {
    if (all_ranks_arrive()) throw;
    std::fprintf(stderr, "ahat: error: on rank %d: %s\n", ranks_.rank(), error.what());
    MPI_Abort(work_, exit_code_of_abort);
  }
}

bool Communicator::all_ranks_arrive() const {
  if (ranks_.size() == 1) return true;
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + time_to_fail_together + ranks_.rank() * time_between_ranks;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(for_errors_, &request);
  for (int have_arrived = 0; Clock::now() < deadline;) {
    MPI_Test(&request, &have_arrived, MPI_STATUS_IGNORE);
    if (have_arrived != 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

}  // namespace ahat::detail::petsc
