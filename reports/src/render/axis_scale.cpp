#include "render/axis_scale.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/reports/numbers.hpp"

namespace ahat::detail::reports {
namespace {

constexpr double slack = 1e-9;

int decade_of(double value) { return static_cast<int>(std::floor(std::log10(value) + slack)); }

/// The multiples of 1, 2 or 5 times a power of ten that cut the range into at most `most` parts.
std::vector<double> round_numbers(double lower, double upper, int most) {
  const double least_step = (upper - lower) / most;
  const double power = std::pow(10.0, decade_of(least_step));
  const double ratio = least_step / power - slack;
  const double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
  const double first = std::ceil(lower / step - slack);
  std::vector<double> numbers;
  for (int k = 0; k <= most && first + k <= upper / step + slack; ++k) {
    numbers.push_back((first + k) * step);
  }
  return numbers.size() < 3 && most < 8 ? round_numbers(lower, upper, most + 1) : numbers;
}

/// Two different ends, even for data that are constant or missing.
std::pair<double, double> ends_of(const PlotAxis& axis, Extent data) {
  Extent given{axis.scale};
  given.include(axis.lower.value_or(NAN));
  if (!given.empty()) data = {axis.scale, given.least, std::max(given.least, data.greatest)};
  given = {axis.scale};
  given.include(axis.upper.value_or(NAN));
  if (!given.empty()) data = {axis.scale, std::min(given.least, data.least), given.least};

  const bool log = axis.scale == Scale::log;
  if (data.empty()) return log ? std::pair{1.0, 10.0} : std::pair{0.0, 1.0};
  const double value = data.least;
  const bool constant = log ? data.greatest <= value * (1 + slack) : data.greatest - value < 1e-300;
  if (!constant) return {value, data.greatest};

  const double reach = std::abs(value) > 1e-290 ? std::abs(value) / 10 : 1;
  data.include(log ? value * 10 : value + reach);
  if (!axis.lower) data.include(log ? value / 10 : value - reach);
  return {data.least, data.greatest};
}

}  // namespace

void Extent::include(double value) {
  if (!std::isfinite(value) || (scale == Scale::log && value <= 0)) return;
  least = std::min(least, value);
  greatest = std::max(greatest, value);
}

AxisScale::AxisScale(const PlotAxis& axis, const Extent& data, double margin) : axis_(axis) {
  const auto [lower, upper] = ends_of(axis, data);
  if (axis.scale == Scale::linear && axis.ticks.empty()) choose_units(lower, upper);
  lower_ = coordinate(lower);
  upper_ = coordinate(upper);
  const double room = margin * (upper_ - lower_);
  if (!axis.lower) lower_ -= room;
  if (!axis.upper) upper_ += room;
}

void AxisScale::choose_units(double lower, double upper) {
  if (upper - lower < 1e-4 * std::abs(upper)) {
    const double grain = std::pow(10.0, decade_of(upper - lower) + 2);
    offset_ = std::round(lower / grain) * grain;
  }
  const int decade = decade_of(std::max(std::abs(lower - offset_), std::abs(upper - offset_)));
  if (decade < -2 || decade > 4) unit_ = std::pow(10.0, decade);
}

double AxisScale::coordinate(double value) const {
  if (axis_.scale == Scale::linear) return (value - offset_) / unit_;
  return value <= 0 ? -HUGE_VAL : std::log10(value);
}

double AxisScale::fraction(double value) const { return fraction_at(coordinate(value)); }

std::string AxisScale::label() const {
  std::string label = axis_.label;
  if (offset_ != 0) {
    label += (offset_ > 0 ? " − " : " + ") + typeset_number(std::abs(offset_), 15);
  }
  if (unit_ == 1) return label;
  const bool sum = label.find(" − ") != label.npos || label.find(" + ") != label.npos;
  return (sum ? "(" + label + ")" : label) + " / " + power_of_ten(decade_of(unit_));
}

std::vector<Tick> AxisScale::ticks(int most) const {
  most = std::max(most, 2);
  if (!axis_.ticks.empty()) return ticks_at(axis_.ticks);
  if (axis_.scale == Scale::linear) return linear_ticks(most);
  if (upper_ - lower_ > std::min(2.0, most / 3.0) && std::floor(upper_) > std::ceil(lower_)) {
    return decade_ticks(most);
  }
  std::vector<double> values;
  for (int decade = static_cast<int>(std::floor(lower_)); decade <= upper_; ++decade) {
    for (const int digit : {1, 2, 5}) values.push_back(digit * std::pow(10.0, decade));
  }
  std::vector<Tick> ticks = ticks_at(values);
  if (ticks.size() >= 3) return ticks;
  return ticks_at(round_numbers(std::pow(10.0, lower_), std::pow(10.0, upper_), std::min(most, 5)));
}

std::vector<Tick> AxisScale::linear_ticks(int most) const {
  const std::vector<double> values = round_numbers(lower_, upper_, most);
  const int decimals = values.size() < 2 ? 2 : std::max(0, -decade_of(values[1] - values[0]));
  std::vector<Tick> ticks;
  for (const double value : values) {
    const std::string digits = value == 0 ? "0" : fmt::format("{:.{}f}", std::abs(value), decimals);
    ticks.push_back({fraction_at(value), (value < 0 ? "−" : "") + digits});
  }
  return ticks;
}

std::vector<Tick> AxisScale::decade_ticks(int most) const {
  const int stride = static_cast<int>(std::ceil((upper_ - lower_) / most));
  const bool plain = lower_ > -2 && upper_ < 4;
  std::vector<Tick> ticks;
  const auto add = [&](double coordinate, std::string label) {
    if (coordinate < lower_ - slack || coordinate > upper_ + slack) return;
    ticks.push_back({fraction_at(coordinate), std::move(label)});
  };
  for (int decade = static_cast<int>(std::floor(lower_)); decade <= upper_ + slack; ++decade) {
    if (decade % stride == 0) {
      add(decade, plain ? typeset_number(std::pow(10.0, decade)) : power_of_ten(decade));
    } else if (stride <= 5) {
      add(decade, "");
    }
    for (int digit = 2; digit < 10 && upper_ - lower_ < 6; ++digit) {
      add(decade + std::log10(digit), "");
    }
  }
  return ticks;
}

std::vector<Tick> AxisScale::ticks_at(const std::vector<double>& values) const {
  std::vector<Tick> ticks;
  for (const double value : values) {
    const double along = fraction(value);
    if (along >= -slack && along <= 1 + slack) ticks.push_back({along, typeset_number(value, 10)});
  }
  return ticks;
}

}  // namespace ahat::detail::reports
