#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "fuzz/targets.hpp"

namespace ahat::fuzz {
namespace {

std::vector<std::string> corpus_of(const Target& target) {
  std::vector<std::string> inputs;
  for (const auto& file :
       std::filesystem::directory_iterator(std::filesystem::path(AHAT_CORPUS) / target.name)) {
    inputs.push_back(cases::read_file(file, cases::max_text_bytes));
  }
  std::ranges::sort(inputs);  // a folder has no order
  return inputs;
}

/// Replaces up to three bytes by a random one, or by as many from anywhere in the donor.
void mutate(std::string& input, const std::string& donor, std::mt19937& random) {
  const std::string piece = random() % 4 == 0 ? std::string(1, static_cast<char>(random()))
                                              : donor.substr(random() % donor.size(), 3);
  const std::size_t at = random() % (input.size() + 1);
  const std::size_t dropped = random() % 4;
  input.replace(at, dropped, piece, 0, random() % 4);
}

class Fuzz : public testing::TestWithParam<Target> {};

TEST_P(Fuzz, KeepsItsPromisesOnTheCorpusAndOnMutations) {
  const std::vector<std::string> corpus = corpus_of(GetParam());
  ASSERT_FALSE(corpus.empty());
  std::mt19937 random(1);
  for (const std::string& seed : corpus) {
    for (int trial = 0; trial < 200; ++trial) {
      std::string input = seed;
      for (int k = 0; trial > 0 && k <= trial % 3; ++k) {
        mutate(input, corpus[random() % corpus.size()], random);
      }
      ASSERT_NO_THROW(GetParam().run(input)) << testing::PrintToString(input);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, Fuzz, testing::ValuesIn(targets),
                         [](const auto& test) { return std::string(test.param.name); });

}  // namespace
}  // namespace ahat::fuzz
