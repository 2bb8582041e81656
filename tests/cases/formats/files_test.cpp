#include <algorithm>
#include <bit>
#include <complex>
#include <numeric>
#include <random>
#include <string>
#include <system_error>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ahat/error.hpp"

#include "app/scratch_folder.hpp"
#include "app/write_npy.hpp"
#include "formats/npy.hpp"
#include "formats/read_file.hpp"
#include "store/atomic_file.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using namespace std::string_literals;
using Complex = std::complex<double>;

template <class F>
std::string fault_of(const F& f) {
  try {
    f();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

template <class T>
std::string bytes_of(const std::vector<T>& values, std::endian order = std::endian::little) {
  std::string bytes;
  for (const T& value : values) {
    std::string one(reinterpret_cast<const char*>(&value), sizeof value);
    if (order != std::endian::native) std::ranges::reverse(one);
    bytes += one;
  }
  return bytes;
}

template <class Char>
std::string encoded(const Char* text, std::endian order) {
  const std::basic_string_view<Char> view(text);
  return bytes_of(std::vector(view.begin(), view.end()), order);
}

TEST(TextFile, ReadsTheSameHoweverItWasSaved) {
  const ScratchFolder folder;
  for (const std::string& bytes :
       {"# ö\na = 1\n"s, "\xEF\xBB\xBF# ö\r\na = 1\r\n"s, "# ö\ra = 1\r"s, "# \xF6\na = 1\n\x1A"s,
        encoded(u"\uFEFF# ö\r\na = 1\r\n", std::endian::little),
        encoded(u"\uFEFF# ö\na = 1\n", std::endian::big),
        encoded(u"# ö\na = 1\n", std::endian::little), encoded(u"# ö\na = 1\n", std::endian::big),
        encoded(U"# ö\na = 1\n", std::endian::little), encoded(U"# ö\na = 1\n", std::endian::big),
        encoded(U"\uFEFF# ö\na = 1\n", std::endian::little)}) {
    EXPECT_EQ(read_text_file(folder.write("a", bytes)), "# ö\na = 1\n");
  }
  EXPECT_EQ(read_text_file(folder.write("mixed", "ö\n\xF6\x96")), "ö\nö–");
}

TEST(TextFile, RefusesWhatIsNoText) {
  const ScratchFolder folder;
  const auto fault = [](const auto& path) { return fault_of([&] { read_text_file(path, 100); }); };
  EXPECT_THAT(fault(folder.path() / "absent"), HasSubstr("No such file"));
  EXPECT_THAT(fault(folder.path()), HasSubstr("Is a directory"));
  EXPECT_THAT(fault(folder.write("a", "\x93NUMPY\1\0v\0"s)), HasSubstr("not a text file"));
  EXPECT_THAT(fault(folder.write("a", std::string(101, '#'))), HasSubstr("limit of 100 bytes"));
  EXPECT_THAT(fault(folder.write("a", "1 2\n\0"s)), HasSubstr("not a text file"));
  EXPECT_THAT(fault(folder.write("a", "\x1F\x8B\x08")), HasSubstr("gunzip"));
  EXPECT_THAT(fault(folder.write("a", "BZh91AY&SY")), HasSubstr("compressed; unpack it with bunz"));
  EXPECT_THAT(fault(folder.write("a", "\xFD\x37zXZ\0"s)), HasSubstr("unxz"));
  EXPECT_THAT(fault(folder.write("a", "\x28\xB5\x2F\xFD")), HasSubstr("unzstd"));
  EXPECT_THAT(fault(folder.write("a", "\0\x12\x7B\x50"s)), HasSubstr("PETSc"));
  EXPECT_THAT(fault(folder.path() / "data\new"), HasSubstr("write a path with /"));
  folder.write("b.toml.txt", "");
  EXPECT_THAT(fault(folder.path() / "b.toml"), HasSubstr("there is a b.toml.txt"));
}

TEST(TextFile, ReadsBackRandomTextInEachEncoding) {
  const std::pair<std::string, std::u16string> characters[] = {
      {"a", u"a"}, {" ", u" "}, {"é", u"é"}, {"√", u"√"}, {"𝟙", u"𝟙"}, {"\n", u"\r\n"}};
  std::mt19937 random(5);
  for (int trial = 0; trial < 20; ++trial) {
    std::string text;
    std::u16string wide = u"\uFEFF";
    for (std::size_t count = random() % 5000; count > 0; --count) {
      const auto& [narrow, windows] = characters[random() % std::size(characters)];
      text += narrow;
      wide += windows;
    }
    EXPECT_EQ(decode_text(text, "a"), text);
    EXPECT_EQ(decode_text("\xE9\r" + text, "a"),
              text.starts_with('\n') ? "é" + text : "é\n" + text);
    EXPECT_EQ(decode_text(encoded(wide.c_str(), std::endian::little), "a"), text);
    EXPECT_EQ(decode_text(encoded(wide.c_str(), std::endian::big), "a"), text);
  }
}

TEST(WriteFile, ReplacesAllOrNothing) {
  const ScratchFolder folder;
  write_file(folder.path() / "deep/a", "the first");
  write_file(folder.path() / "deep/a", "second");
  EXPECT_EQ(folder.read("deep/a"), "second");
  EXPECT_THROW(write_file(folder.path() / "deep", "a folder is here"), std::system_error);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  EXPECT_THAT(fault_of([&] { make_folder(folder.path() / "deep/a"); }), HasSubstr("in the way"));
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data,
                bool fortran = false, char version = 1) {
  const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': {}, }}\n",
                                         type, fortran ? "True" : "False", shape);
  const std::string length = bytes_of(std::vector{static_cast<std::uint32_t>(header.size())});
  return "\x93NUMPY"s + version + '\0' + length.substr(0, version == 1 ? 2 : 4) + header + data;
}

template <class Scalar = double>
std::vector<Scalar> values_of(const std::string& bytes) {
  const ScratchFolder folder;
  NpyReader reader(folder.write("a.npy", bytes));
  std::vector<Scalar> values(reader.size());
  reader.read(values);
  return values;
}

TEST(Npy, TurnsFortranOrderIntoCOrder) {
  EXPECT_THAT(values_of(npy("<f8", "(2, 3)", bytes_of<double>({1, 4, 2, 5, 3, 6}), true)),
              ElementsAre(1, 2, 3, 4, 5, 6));
  EXPECT_THAT(values_of(npy("|u1", "(2, 2, 2)", "\1\5\3\7\2\6\4\10", true)),
              ElementsAre(1, 2, 3, 4, 5, 6, 7, 8));
}

TEST(Npy, ReadsEachVersionTypeAndByteOrder) {
  for (const std::string& bytes :
       {npy(">f8", "(2,)", bytes_of<double>({-3, 100}, std::endian::big)),
        npy("<f4", "(2,)", bytes_of<float>({-3, 100}), false, 2),
        npy(">i2", "(2,)", bytes_of<std::int16_t>({-3, 100}, std::endian::big), false, 3),
        npy("<i4", "(2L,)", bytes_of<std::int32_t>({-3, 100})),
        npy("<i8", "(1, 2)", bytes_of<std::int64_t>({-3, 100})), npy("|i1", "(2,)", "\xFD\x64"),
        npy("<c16", "(2,)", bytes_of<double>({-3, 0, 100, 0}))}) {
    EXPECT_THAT(values_of(bytes), ElementsAre(-3, 100)) << bytes;
  }
  EXPECT_THAT(values_of<Complex>(npy(">c8", "()", bytes_of<float>({1, 2}, std::endian::big))),
              ElementsAre(Complex(1, 2)));
}

/// A file of 32-bit integers, each of which is its own index in C order.
std::string counting_npy(const ArrayShape& shape, bool fortran) {
  const ArrayShape padded{shape[0], shape[1], shape.size() > 2 ? shape[2] : 1};
  std::vector<std::uint32_t> stored(padded[0] * padded[1] * padded[2]);
  std::uint32_t index = 0;
  for (std::size_t i = 0; i < padded[0]; ++i) {
    for (std::size_t j = 0; j < padded[1]; ++j) {
      for (std::size_t k = 0; k < padded[2]; ++k, ++index) {
        stored[fortran ? i + padded[0] * (j + padded[1] * k) : index] = index;
      }
    }
  }
  return npy(">u4", to_string(shape), bytes_of(stored, std::endian::big), fortran);
}

TEST(Npy, ReadsAnyRangeInEitherOrder) {
  const ScratchFolder folder;
  std::mt19937 random(4);
  for (const ArrayShape& shape :
       {ArrayShape{5, 3, 4}, {1, 7, 2}, {6, 1, 5}, {1, 1}, {5000, 2}, {2, 5000}}) {
    for (const bool fortran : {false, true}) {
      NpyReader reader(folder.write("a.npy", counting_npy(shape, fortran)));
      for (int trial = 0; trial < 20; ++trial) {
        const std::size_t first = random() % (reader.size() + 1);
        std::vector<double> expected(random() % (reader.size() - first + 1));
        std::iota(expected.begin(), expected.end(), first);
        std::vector<double> values(expected.size());
        reader.read(values, first);
        ASSERT_EQ(values, expected) << to_string(shape) << fortran;
      }
      std::vector<Complex> two(2);
      EXPECT_THAT(fault_of([&] { reader.read(two, reader.size() - 1); }), HasSubstr("too few"));
    }
  }
}

TEST(Npy, RefusesWhatItWouldMisread) {
  const std::string two = bytes_of<double>({1, 2});
  const std::pair<std::string, const char*> rows[] = {
      {npy("<c16", "(1,)", two), "is complex at index 0"},
      {npy("<f8", "(3,)", two), "needs 24 bytes of data, and it has 16"},
      {npy("<f8", "(4294967296, 4294967296)", two), "is cut short"},
      {npy("<f8", "(-2,)", two), "damaged header"},
      {npy("<f8", "(2,)" + std::string(1 << 16, ' '), two, false, 2), "and the limit is 65536"},
      {npy("|O", "(2,)", two), "holds the type '|O'"},
      {npy("<f8", "(2,)", two, false, 4), "version 4"},
      {npy("<f8", "(2,)", two).insert(npy("<f8", "(2,)", "").size() - 1, "\r"), "as a binary"},
      {"PK\3\4 and so on", ".npz archive"},
      {"1.0\n2.0\n", "not an NPY file"}};
  for (const auto& row : rows) {
    EXPECT_THAT(fault_of([&] { values_of(row.first); }), HasSubstr(row.second));
  }
  const std::string whole = npy("<f8", "(2,)", two, false, 2);
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_NE(fault_of([&] { values_of(whole.substr(0, size)); }), "accepted") << size;
  }
}

TEST(Npy, WritesWhatNumPyWrites) {
  const ScratchFolder folder;
  write_npy(folder.path() / "a.npy", {2}, std::vector<Complex>{{1, 2}, {3, 4}});
  std::string header =
      "\x93NUMPY\1\0v\0{'descr': '<c16', 'fortran_order': False, 'shape': (2,), }"s;
  header.resize(127, ' ');
  EXPECT_EQ(folder.read("a.npy"), header + '\n' + bytes_of<double>({1, 2, 3, 4}));
}

}  // namespace
}  // namespace ahat::detail::cases
