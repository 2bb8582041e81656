#pragma once

#include <complex>
#include <limits>
#include <span>
#include <string>

namespace ahat::detail {

class Fields;
class Layout;

/// Named values that go into a checkpoint or come out of one, so that a single function describes
/// both directions. The names are part of the checkpoint format, and never change their meaning.
class Archive {
 public:
  virtual ~Archive() = default;

  virtual bool loading() const = 0;

  /// On loading, a number that the checkpoint lacks keeps its value.
  virtual void number(const std::string& name, double& value) = 0;

  /// One value for each point, in the natural order. On loading, throws if there is none.
  virtual void field(const std::string& name, std::span<double> values) = 0;

  template <class Integer>
  void integer(const std::string& name, Integer& value) {
    auto real = static_cast<double>(value);
    number(name, real);
    value = static_cast<Integer>(
        real >= 0 && real < static_cast<double>(std::numeric_limits<Integer>::max()) + 1 ? real
                                                                                         : 0);
  }

  void complex(const std::string& name, std::complex<double>& value);

  /// Field i goes by the name `name`_i.
  void fields(const std::string& name, const Layout& layout, Fields& values);
};

}  // namespace ahat::detail
