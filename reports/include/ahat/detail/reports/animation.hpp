#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

// Fields over time on one, two or three axes, as plain data. All text is plain, never markup.

namespace ahat::detail::reports {

/// A picture is drawn to scale unless one side is more than this many times the other, when it
/// would be too thin to read.
inline constexpr double max_aspect_ratio = 16;

/// One field at one time, with the first axis varying fastest. Its values are rounded to equally
/// spaced levels between its own extremes, so a field that decays loses no precision.
class QuantisedField {
 public:
  /// A picture gets a level for each colour. A curve shows finer steps, and gets two bytes.
  static std::size_t bytes_per_value(std::size_t axes) { return axes == 1 ? 2 : 1; }

  /// A real field has no `phases`. A complex one gives its moduli as the values, and for each a
  /// number whose argument is its phase. A value that is not finite is missing.
  QuantisedField(std::size_t axes, std::span<const double> values,
                 std::span<const std::complex<double>> phases = {});

  /// Both are 0 if all values are missing.
  double least() const { return least_; }
  double greatest() const { return greatest_; }

  /// NaN if it is missing.
  double value(std::size_t pixel) const;

  /// In units of π, from −1 to 1.
  double phase(std::size_t pixel) const;

  /// The levels, each with its low byte first, and then a byte for each phase. The highest level
  /// marks a missing value, and the one below it stands for greatest(), or for the phase π.
  const std::string& bytes() const { return bytes_; }

 private:
  unsigned missing_level() const { return (1U << 8 * width_) - 1; }

  std::size_t width_;  ///< in bytes, of a level
  std::size_t pixels_;
  double least_ = 0;
  double greatest_ = 0;
  std::string bytes_;
};

struct PixelAxis {
  std::string name{};   ///< "x"
  std::string label{};  ///< "x (radius)"

  /// They ascend. A picture has at least two, and spaces them equally from the first to the last.
  std::vector<double> centres{};
};

struct AnimatedField {
  std::string name{};
  std::vector<QuantisedField> frames{};  ///< one for each time
};

struct Animation {
  std::vector<PixelAxis> axes{};
  std::vector<double> times{};
  std::vector<AnimatedField> fields{};
  bool is_complex = false;
  std::string caption{};

  /// The last frame may then dwarf the others, so the common scale leaves it out.
  bool ends_in_failure = false;
};

/// All that decides how much of a page an animation takes.
struct AnimationSize {
  std::vector<std::size_t> pixels{};  ///< along each axis
  std::size_t frames = 0;
  std::size_t fields = 0;
  bool is_complex = false;
};

/// An upper bound, with the still pictures, for values that do not compress at all.
double bytes_in_page(const AnimationSize& size);

}  // namespace ahat::detail::reports
