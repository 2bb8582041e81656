#include "commands.hpp"
#include "counterexamples/sections.hpp"
#include "progress_bar.hpp"
#include "store/write_report.hpp"

namespace ahat::app {

int counterexamples_command(const CounterexamplesArguments& arguments, std::ostream& out,
                            std::ostream& err) {
  namespace cases = detail::cases;
  if (arguments.out) cases::make_folder(*arguments.out);
  ProgressBar bar(err);
  const cases::Sections sections =
      cases::counterexample_sections([&](double done) { bar.show("Counterexamples", done); });
  bar.erase();

  out << (arguments.json ? as_json(sections) : as_text(sections));
  if (arguments.out) {
    const std::filesystem::path page = cases::write_report(as_report(sections), *arguments.out);
    cases::write_file(*arguments.out / cases::file_name::summary, as_json(sections));
    if (!arguments.json) out << "\nThe report is " << page.string() << '\n';
  }
  return exit_done;
}

}  // namespace ahat::app
