#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "case/case_domain.hpp"
#include "store/atomic_file.hpp"
#include "store/case_archive.hpp"
#include "store/hdf5_file.hpp"

// A checkpoint is an HDF5 file: numbers are its attributes, and all else its datasets.

namespace ahat::detail::cases {

inline constexpr int checkpoint_version = 2;

/// All ranks use it alike. The earlier checkpoint stays whole until commit() replaces it.
class CheckpointWriter final : public CaseArchive {
 public:
  CheckpointWriter(const std::filesystem::path& path, const CaseDomain& space);

  bool loading() const override { return false; }
  int version() const override { return checkpoint_version; }
  void number(const std::string& name, double& value) override;
  void bytes(const std::string& name, std::string& value) override;
  void list(const std::string& name, std::vector<double>& values) override;
  void field(const std::string& name, std::span<double> values) override;

  void commit();

 private:
  const CaseDomain& space_;
  AtomicFile file_;
  std::map<std::string, double> numbers_;
  std::map<std::string, std::string> bytes_;
  std::map<std::string, std::vector<double>> lists_;
};

class CheckpointReader final : public CaseArchive {
 public:
  /// Throws InputError if the file is foreign, damaged or too new. Collective.
  CheckpointReader(const std::filesystem::path& path, const CaseDomain& space);

  bool loading() const override { return true; }
  int version() const override { return version_; }
  void number(const std::string& name, double& value) override;
  void bytes(const std::string& name, std::string& value) override;
  void list(const std::string& name, std::vector<double>& values) override;
  void field(const std::string& name, std::span<double> values) override;

 private:
  template <class Sequence>
  void read_all(const std::string& name, Sequence& values) const;

  const CaseDomain& space_;
  int version_;
  Hdf5File file_;
};

}  // namespace ahat::detail::cases
