#include "orders/orders.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/reports/report.hpp"

#include "layers.hpp"
#include "orders/results.hpp"

namespace ahat::benchmarks {
namespace {

/// Counts of methods, each with one integrator on one flow.
struct Tally {
  int certified = 0;
  int certified_without_order = 0;
  int refused = 0;
  int refused_and_failing = 0;
  double spread = 0;     ///< of a certified method's order between meshes
  double shortfall = 0;  ///< of a certified method's order below the expected one
  double reference_accuracy = 0;

  void add(const Record& record) {
    std::vector<double> orders;
    for (const Convergence& convergence : record.by_mesh) {
      reference_accuracy = std::max(reference_accuracy, convergence.reference_accuracy);
      if (const std::optional<double> order = convergence.order()) orders.push_back(*order);
    }
    ++(record.certified ? certified : refused);
    if (orders.size() < meshes.size()) {
      ++(record.certified ? certified_without_order : refused_and_failing);
    } else if (record.certified) {
      const auto [least, greatest] = std::ranges::minmax(orders);
      spread = std::max(spread, greatest - least);
      shortfall = std::max(shortfall, record.expected_order - least);
    }
  }

  std::string describe() const {
    return fmt::format(
        "Of {} certified combinations of nodes, integrator and flow, {} show an order on every "
        "mesh. It differs between meshes by at most {:.2f}, and lies at most {:.2f} below the "
        "expected one. Of {} that the gate refuses, {} fail on some mesh.",
        certified, certified - certified_without_order, spread, shortfall, refused,
        refused_and_failing);
  }
};

std::string describe_study(const Tally& tally) {
  return fmt::format(
      "Heat and NLS on (−{0}, {0}) with second differences and zero ends, up to t = {1}, in {2} to "
      "{3} steps. An error is relative, in l2, against a reference on the same mesh, whose own "
      "error is at most {4:.0e}. An order comes from the last two runs whose "
      "errors are ten times above rounding and above their reference's. Refused methods run with "
      "the gate bypassed, and one fails if some doubling of the steps ends the run early, takes "
      "its error above 1, or doubles it.",
      half_width, cases::test_end_time, step_counts.front(), step_counts.back(),
      tally.reference_accuracy);
}

}  // namespace

bool study_orders(const std::filesystem::path& out) {
  cases::make_folder(out);
  std::vector<FamilyRecords> study;
  Tally tally;
  for (const Family& family : families()) {
    for (const Record& record : study.emplace_back(measure(family)).records) tally.add(record);
  }
  const bool success = tally.certified_without_order == 0;

  reports::Report report("Orders of convergence on three meshes");
  report.notice(success ? reports::Severity::success : reports::Severity::failure,
                tally.describe());
  report.paragraph(describe_study(tally));
  report.preformatted(
      "heat   u_t = u_xx + (1 − u²) u     from exp(−x²/4)/2\n"
      "NLS    i u_t = −u_xx/2 − |u|² u    from exp(ix − x²/4)");
  for (const bool linearly_implicit : {false, true}) {
    const reports::Table table = order_table(study, linearly_implicit);
    report.table(table);
    fmt::print("\n{}\n\n{}", table.caption, reports::to_markdown(table));
  }
  for (const FamilyRecords& family : study) {
    report.heading(family.family.title);
    report.figure(order_figure(family));
  }
  fmt::print("\n{}\nReport: {}\n", tally.describe(), cases::write_report(report, out).string());
  return success;
}

}  // namespace ahat::benchmarks
