#pragma once

#include <filesystem>
#include <string_view>

#include "ahat/error.hpp"

#include "formats/read_file.hpp"

namespace ahat::fuzz {

namespace cases = detail::cases;

// A target hands any bytes to a parser, and throws Violation if the outcome breaks a promise.

void npy(std::string_view bytes);
void matrix_market(std::string_view bytes);
void msh(std::string_view bytes);
void columns(std::string_view bytes);
void formula(std::string_view bytes);
void nodes(std::string_view bytes);  ///< a second line holds the eigenvalues of D
void toml(std::string_view bytes);   ///< as a case, with a --set after each "#!", and as a tableau

struct Target {
  std::string_view name;  ///< also of its folder in corpus/
  void (*run)(std::string_view);
};

inline constexpr Target targets[] = {{"npy", npy},         {"matrix_market", matrix_market},
                                     {"columns", columns}, {"formula", formula},
                                     {"nodes", nodes},     {"toml", toml},
                                     {"msh", msh}};

class Violation : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

inline void check(bool holds, const char* promise) {
  if (!holds) throw Violation(promise);
}

/// Whether `read` gets through. It may throw nothing but an InputError with a readable message.
template <class Read>
bool accepts(const Read& read) {
  try {
    read();
    return true;
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    check(!message.empty() && message.size() < 2000, "a message fits on a screen");
    return false;
  }
}

/// A file in memory that holds the bytes until the next call.
std::filesystem::path as_file(std::string_view bytes);

}  // namespace ahat::fuzz
