#include "formats/tableau_file.hpp"

#include <map>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

#include "formats/read_file.hpp"
#include "formats/toml_file.hpp"

namespace ahat::detail::cases {
namespace {

class TableauFile {
 public:
  TableauFile(const std::string& text, const std::string& path)
      : path_(path), document_(parse_toml(text, path)), as_typed_(text) {
    for (const auto& [key, value] : document_) add_key(key, value);
  }

  Tableau tableau() {
    std::vector<std::vector<std::string>> A;
    for (const toml::node& row : list(required("A"), "A")) {
      A.push_back(
          numbers(row, fmt::format("A[{}]", A.size()), fmt::format("row {} of A", A.size() + 1)));
    }
    const auto b = numbers(required("b"), "b", "b");
    const auto c = nodes_.contains("c") ? numbers(*nodes_["c"], "c", "c") : decltype(b)();
    const std::string title = name();
    try {
      return Tableau::parse(A, b, c, title);
    } catch (const InputError& error) {
      const auto at = nodes_.find(error.field());
      throw InputError(fmt::format(
          "{}: {}", at == nodes_.end() ? path_ : locate(at->second->source()), error.what()));
    }
  }

 private:
  [[noreturn]] static void refuse(const toml::node& node, const std::string& message) {
    throw InputError(fmt::format("{}: {}", locate(node.source()), message));
  }

  void add_key(std::string_view key, const toml::node& value) {
    const auto known = match_choice(key, {"A", "b", "c", "name"});
    if (!known) {
      const bool is_case = key == "equation" || key == "grid" || key == "time" || key == "method";
      refuse(value, is_case ? "this is a case file; certify takes its nodes, such as gauss:4, or "
                              "a file with a tableau's A and b"
                            : fmt::format("unknown key \"{}\"; a tableau has A, b, and optionally "
                                          "c and name",
                                          abridge(key)));
    }
    if (!nodes_.emplace(*known, &value).second) refuse(value, *known + " is given twice");
  }

  const toml::node& required(const std::string& key) const {
    if (nodes_.contains(key)) return *nodes_.at(key);
    throw InputError(fmt::format(
        R"({}: {} is missing; a tableau is written A = [["1/2"]] and b = [1])", path_, key));
  }

  std::string name() const {
    if (!nodes_.contains("name")) return path_;
    const toml::node& node = *nodes_.at("name");
    if (!node.is_string()) refuse(node, "name must be text in quotes");
    return abridge(node.as_string()->get(), 200);
  }

  static const toml::array& list(const toml::node& node, const std::string& what) {
    if (!node.is_array() || node.as_array()->empty()) {
      refuse(node, fmt::format("{} must be a list in square brackets, and not empty", what));
    }
    return *node.as_array();
  }

  std::vector<std::string> numbers(const toml::node& node, const std::string& field,
                                   const std::string& what) {
    nodes_[field] = &node;
    std::vector<std::string> texts;
    for (const toml::node& entry : list(node, what)) {
      nodes_[fmt::format("{}[{}]", field, texts.size())] = &entry;
      if (const auto* text = entry.as_string()) {
        texts.push_back(text->get());
      } else if (const auto* whole = entry.as_integer()) {
        texts.push_back(std::to_string(whole->get()));
      } else if (const auto* decimal = entry.as_floating_point()) {
        texts.push_back(as_typed_(*decimal));
      } else {
        refuse(entry, fmt::format(R"(entry {} of {} must be a number, such as 0.25 or "1/4")",
                                  texts.size() + 1, what));
      }
    }
    return texts;
  }

  std::string path_;
  toml::table document_;
  TypedDecimals as_typed_;
  std::map<std::string, const toml::node*> nodes_;  ///< by the fields that Tableau's errors name
};

}  // namespace

Tableau read_tableau_file(const std::filesystem::path& path) {
  return TableauFile(read_text_file(path), path.string()).tableau();
}

}  // namespace ahat::detail::cases
