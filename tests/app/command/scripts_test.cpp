#include <gmock/gmock.h>

#include "app/program.hpp"

namespace ahat::app {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Calls install_packages with shell functions in place of the system's tools.
Exit install_with(const std::string& stand_ins) {
  const ScratchFolder folder;
  folder.write("try.sh", R"(set -euo pipefail
source "$1/scripts/common.sh"
build_dir=$PWD/build
env() { shift; echo "ran $*"; }
sudo() { "$@"; }
)" + stand_ins + "\ninstall_packages build");
  return shell(folder, "bash try.sh \"$source\"");
}

const std::string with_apt = "have() { [[ $1 =~ ^(apt-get|dpkg-query|sudo)$ ]]; }\n";

TEST(Scripts, InstallOnlyWhatIsMissingAndSaySo) {
  const Exit exit =
      install_with(with_apt + "dpkg-query() { [[ $3 != libfmt-dev ]] && echo installed; }");
  EXPECT_EQ(exit.code, 0);
  EXPECT_EQ(exit.out, "");
  EXPECT_THAT(exit.err, HasSubstr("Installing the missing packages with apt-get: libfmt-dev\n"));
  EXPECT_THAT(exit.err,
              HasSubstr("ran apt-get -qq install --yes --no-install-recommends libfmt-dev\n"));
}

TEST(Scripts, SayNothingIfNothingIsMissing) {
  const Exit exit = install_with(with_apt + "dpkg-query() { echo installed; }");
  EXPECT_EQ(exit.code, 0);
  EXPECT_EQ(exit.err, "");
}

TEST(Scripts, ListThePackagesWithoutApt) {
  const Exit exit = install_with("have() { false; }");
  EXPECT_EQ(exit.code, 0);
  EXPECT_THAT(exit.err, testing::AllOf(HasSubstr("libeigen3-dev"), Not(HasSubstr("chromium")),
                                       Not(HasSubstr("ran "))));
}

}  // namespace
}  // namespace ahat::app
