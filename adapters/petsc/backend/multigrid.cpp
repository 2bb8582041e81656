#include "multigrid.hpp"

#include <utility>
#include <vector>

namespace ahat::detail::petsc {
namespace {

/// PETSc's own defaults for BoomerAMG suit two dimensions, and give dense coarse levels in three.
/// These are the coarsening and the interpolation of De Sterck, Falgout, Nolting and Yang,
/// "Distance-two interpolation for parallel algebraic multigrid", with one sweep each way.
constexpr std::pair<const char*, const char*> boomeramg_defaults[] = {
    {"coarsen_type", "HMIS"},
    {"interp_type", "ext+i"},
    {"P_max", "4"},
    {"strong_threshold", "0.25"},
    {"no_CF", "true"},
    {"relax_type_down", "l1-Gauss-Seidel"},
    {"relax_type_up", "backward-l1-Gauss-Seidel"}};

/// PETSc has no functions for these settings, so they stand among the options while this lives.
class DefaultOptions {
 public:
  explicit DefaultOptions(const std::string& prefix) {
    const bool has_smoother = is_given(prefix + "relax_type_all");
    for (const auto& [name, value] : boomeramg_defaults) {
      if (is_given(prefix + name) || (has_smoother && std::string(name).starts_with("relax"))) {
        continue;
      }
      check(PetscOptionsSetValue(nullptr, added_.emplace_back(prefix + name).c_str(), value));
    }
  }
  DefaultOptions(const DefaultOptions&) = delete;
  DefaultOptions& operator=(const DefaultOptions&) = delete;
  ~DefaultOptions() {
    for (const std::string& name : added_) {
      static_cast<void>(PetscOptionsClearValue(nullptr, name.c_str()));
    }
  }

 private:
  static bool is_given(const std::string& name) {
    PetscBool found = PETSC_FALSE;
    check(PetscOptionsHasName(nullptr, nullptr, name.c_str(), &found));
    return found == PETSC_TRUE;
  }

  std::vector<std::string> added_;
};

}  // namespace

void choose_multigrid(PC preconditioner) {
  const char* prefix = nullptr;
  check(PCGetOptionsPrefix(preconditioner, &prefix));
#ifdef PETSC_HAVE_HYPRE
  check(PCSetType(preconditioner, PCHYPRE));
#else
  check(PCSetType(preconditioner, PCGAMG));
#endif
  const DefaultOptions defaults(std::string("-") + (prefix != nullptr ? prefix : "") +
                                "pc_hypre_boomeramg_");
  check(PCSetFromOptions(preconditioner));
}

RealPreconditioner::RealPreconditioner(Mat P, const std::string& options_prefix) {
  check(MatCreateVecs(P, in_.out(), out_.out()));
  check(PCCreate(PetscObjectComm(reinterpret_cast<PetscObject>(P)), cycle_.out()));
  check(PCSetOptionsPrefix(cycle_, options_prefix.c_str()));
  check(PCSetOperators(cycle_, P, P));
  choose_multigrid(cycle_);
  check(PCSetUp(cycle_));
  check(PCViewFromOptions(cycle_, nullptr, "-pc_view"));
}

void RealPreconditioner::apply(ComplexArray x) const {
  for (int part = 0; part < 2; ++part) {
    Eigen::Map<Eigen::ArrayXd, 0, Eigen::InnerStride<2>> values(
        reinterpret_cast<double*>(x.data()) + part, x.size());
    Eigen::ArrayXd::Map(Entries<double>(in_).data(), x.size()) = values;
    double largest = 0;
    check(VecNorm(in_, NORM_INFINITY, &largest));
    if (largest == 0) continue;
    check(PCApply(cycle_, in_, out_));
    values = Eigen::ArrayXd::Map(Entries<const double>(out_).data(), x.size());
  }
}

}  // namespace ahat::detail::petsc
