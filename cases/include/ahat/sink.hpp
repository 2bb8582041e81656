#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ahat/cell_mesh.hpp"
#include "ahat/vector.hpp"

namespace ahat {

namespace detail::cases {
struct Settings;
template <StateScalar Scalar>
struct Simulation;
template <StateScalar Scalar>
class Output;
template <StateScalar Scalar>
class MemoryOutput;
class SinkAccess;
}  // namespace detail::cases

/// Where the snapshots of a run go: a FolderSink or a MemorySink. It serves one run at a time.
class Sink {
 public:
  virtual ~Sink() = default;

 private:
  friend class detail::cases::SinkAccess;
  friend class FolderSink;
  friend class MemorySink;

  template <class Scalar>
  using OutputPointer = std::unique_ptr<detail::cases::Output<Scalar>>;

  Sink() = default;

  /// Throws InputError if the sink cannot take a run of this case.
  virtual void validate(const detail::cases::Settings& /*settings*/) const {}
  virtual OutputPointer<double> open(detail::cases::Simulation<double>& simulation) = 0;
  virtual OutputPointer<Complex> open(detail::cases::Simulation<Complex>& simulation) = 0;
};

/// What to do if a folder holds an earlier run. The last two are --force and --resume.
enum class EarlierRun { refuse, replace, resume };

/// Writes the files that `ahat run` writes, with the report and the checkpoint.
class FolderSink final : public Sink {
 public:
  explicit FolderSink(std::filesystem::path folder, EarlierRun earlier = EarlierRun::refuse);

 private:
  void validate(const detail::cases::Settings& settings) const override;
  OutputPointer<double> open(detail::cases::Simulation<double>& simulation) override;
  OutputPointer<Complex> open(detail::cases::Simulation<Complex>& simulation) override;

  std::filesystem::path folder_;
  EarlierRun earlier_;
};

/// Keeps the snapshots of its latest run, and writes no file. Scalar is double for heat and Complex
/// for Schrödinger; asking for the other one throws InputError.
class MemorySink final : public Sink {
 public:
  const std::vector<double>& times() const { return times_; }

  /// A view of the state at times()[k], in C order and one field after another. It lasts until
  /// the sink's next run. Each snapshot follows the one before it in memory.
  template <StateScalar Scalar>
  Eigen::Map<const Vector<Scalar>> snapshot(std::size_t k) const;

  /// A view of the last good state, which is the final one if the run has reached its end.
  template <StateScalar Scalar>
  Eigen::Map<const Vector<Scalar>> state() const;

  bool is_complex() const { return is_complex_; }

  /// The names of the tables [fields.NAME], in their order. It is empty if the case has none.
  const std::vector<std::string>& fields() const { return fields_; }

  /// The number of points along each axis of a grid, or the number of nodes of a mesh.
  const std::vector<Index>& shape() const { return shape_; }

  /// For each of x, y and z that exists: its values along the axis, or at the nodes of a mesh.
  const std::vector<Vector<double>>& coordinates() const { return coordinates_; }

  /// The cells, if the case has a [mesh].
  const std::optional<CellMesh>& mesh() const { return mesh_; }

  /// "mass", "energy", "maximum" and those of [observables] at each of times(), as in
  /// diagnostics.csv.
  const std::map<std::string, std::vector<double>>& observables() const { return observables_; }

 private:
  template <StateScalar Scalar>
  friend class detail::cases::MemoryOutput;

  OutputPointer<double> open(detail::cases::Simulation<double>& simulation) override;
  OutputPointer<Complex> open(detail::cases::Simulation<Complex>& simulation) override;

  template <StateScalar Scalar>
  Eigen::Map<const Vector<Scalar>> view(std::span<const double> values) const;

  bool is_complex_ = false;
  std::vector<Index> shape_;
  std::vector<Vector<double>> coordinates_;
  std::vector<double> times_;
  std::vector<double> snapshots_;  ///< one after another
  std::vector<double> state_;
  std::map<std::string, std::vector<double>> observables_;
  std::vector<std::string> fields_;
  std::optional<CellMesh> mesh_;
};

}  // namespace ahat
