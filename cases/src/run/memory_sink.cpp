#include <type_traits>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"
#include "ahat/sink.hpp"

#include "run/simulation.hpp"
#include "store/state_file.hpp"

namespace ahat {
namespace detail::cases {

template <StateScalar Scalar>
class MemoryOutput final : public Output<Scalar> {
 public:
  MemoryOutput(MemorySink& sink, const Simulation<Scalar>& simulation)
      : sink_(sink),
        simulation_(simulation),
        doubles_((simulation.spec.snapshots + 1) * doubles_of(simulation.u).size()) {
    simulation.spec.settings.with_context([&] {
      require_memory(static_cast<double>(doubles_) * sizeof(double),
                     fmt::format("keeping output.snapshots = {}", simulation.spec.snapshots));
    });
  }

  void open(Stepper<Scalar>* /*stepper*/) override {
    const CaseDomain& space = simulation_.spec.space;
    sink_ = {};
    sink_.is_complex_ = std::is_same_v<Scalar, Complex>;
    for (const auto extent : space.shape()) sink_.shape_.push_back(static_cast<Index>(extent));
    sink_.fields_ = simulation_.spec.settings.field_names();
    sink_.coordinates_ = space.coordinates();
    if (space.cells() != nullptr) sink_.mesh_ = *space.cells();
    sink_.snapshots_.reserve(doubles_);
  }

  void add_snapshot(const Diagnostics& diagnostics, const ConstVectorRef<Scalar>& u) override {
    const std::span<const double> values = doubles_of(u);
    sink_.snapshots_.insert(sink_.snapshots_.end(), values.begin(), values.end());
    sink_.times_.push_back(diagnostics.time);
    sink_.observables_["mass"].push_back(diagnostics.mass);
    sink_.observables_["energy"].push_back(diagnostics.energy);
    sink_.observables_["maximum"].push_back(diagnostics.maximum);
    const std::vector<std::string>& names = simulation_.spec.settings.observables;
    for (std::size_t k = 0; k < names.size(); ++k) {
      sink_.observables_[names[k]].push_back(diagnostics.observables[k]);
    }
  }

  void finish(const RunResult& /*run*/) override {
    const std::span<const double> values = doubles_of(simulation_.u);
    sink_.state_.assign(values.begin(), values.end());
  }

 private:
  MemorySink& sink_;
  const Simulation<Scalar>& simulation_;
  std::size_t doubles_;  ///< in all the snapshots
};

}  // namespace detail::cases

Sink::OutputPointer<double> MemorySink::open(detail::cases::Simulation<double>& simulation) {
  return std::make_unique<detail::cases::MemoryOutput<double>>(*this, simulation);
}

Sink::OutputPointer<Complex> MemorySink::open(detail::cases::Simulation<Complex>& simulation) {
  return std::make_unique<detail::cases::MemoryOutput<Complex>>(*this, simulation);
}

template <StateScalar Scalar>
Eigen::Map<const Vector<Scalar>> MemorySink::view(std::span<const double> values) const {
  if (is_complex_ == std::is_same_v<Scalar, Complex>)
    return detail::cases::as_state<Scalar>(values);
  throw InputError(is_complex_ ? "the states of this run are complex: ask for ahat::Complex"
                               : "the states of this run are real: ask for double");
}

template <StateScalar Scalar>
Eigen::Map<const Vector<Scalar>> MemorySink::snapshot(std::size_t k) const {
  if (k >= times_.size()) {
    throw InputError(fmt::format("there is no snapshot {}: the sink has {}", k, times_.size()));
  }
  const std::size_t size = snapshots_.size() / times_.size();
  return view<Scalar>(std::span(snapshots_).subspan(k * size, size));
}

template <StateScalar Scalar>
Eigen::Map<const Vector<Scalar>> MemorySink::state() const {
  if (state_.empty()) throw InputError("there is no state: no run into this sink has ended");
  return view<Scalar>(state_);
}

template Eigen::Map<const Vector<double>> MemorySink::snapshot<double>(std::size_t) const;
template Eigen::Map<const Vector<Complex>> MemorySink::snapshot<Complex>(std::size_t) const;
template Eigen::Map<const Vector<double>> MemorySink::state<double>() const;
template Eigen::Map<const Vector<Complex>> MemorySink::state<Complex>() const;

}  // namespace ahat
