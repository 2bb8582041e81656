#include "report/field_plots.hpp"

#include <string>
#include <type_traits>

#include "store/file_names.hpp"

namespace ahat::detail::cases {

template <StateScalar Scalar>
FieldPlots<Scalar>::FieldPlots(const ParsedCase& spec, const SnapshotTimes& snapshots)
    : spec_(spec) {
  for (int c = 0; c < spec.settings.field_count(); ++c) {
    const std::string name = spec.settings.fields.empty() ? "u" : spec.settings.fields[c].name;
    const std::string label = std::is_same_v<Scalar, double> ? name : '|' + name + '|';
    plots_.push_back(make_snapshot_plots(spec.space, snapshots, label));
  }
}

template <StateScalar Scalar>
void FieldPlots<Scalar>::add(std::int64_t snapshot, const ConstVectorRef<Scalar>& u) {
  for (int c = 0; c < std::ssize(plots_); ++c) plots_[c]->add(snapshot, plotted_values(u, c));
}

template <StateScalar Scalar>
std::vector<reports::Figure> FieldPlots<Scalar>::finish(double t, const Vector<Scalar>& u,
                                                        const Vector<Scalar>* exact) {
  std::vector<reports::Figure> figures;
  for (int c = 0; c < std::ssize(plots_); ++c) {
    const bool has_exact = exact != nullptr && spec_.settings.find(c, "exact") != nullptr;
    const Vector<double> truth = has_exact ? plotted_values(*exact, c) : Vector<double>();
    figures.push_back(plots_[c]->finish(t, plotted_values(u, c), has_exact ? &truth : nullptr));
    figures.back().name = file_name::solution_figure(spec_.settings.fields.empty() ? 0 : c + 1);
  }
  return figures;
}

/// Squares are faster than std::abs, unless they overflow.
template <StateScalar Scalar>
Vector<double> FieldPlots<Scalar>::plotted_values(const ConstVectorRef<Scalar>& u,
                                                  int field) const {
  const Index points = u.size() / std::ssize(plots_);
  const auto values = u.segment(field * points, points);
  if constexpr (std::is_same_v<Scalar, double>) {
    return values;
  } else {
    Vector<double> modulus = values.cwiseAbs2().cwiseSqrt();
    if (!modulus.allFinite()) modulus = values.cwiseAbs();
    return modulus;
  }
}

template class FieldPlots<double>;
template class FieldPlots<Complex>;

}  // namespace ahat::detail::cases
