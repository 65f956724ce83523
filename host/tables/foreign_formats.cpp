#include <algorithm>
#include <array>

#include "host/tables/document.hpp"
#include "host/tables/programs/lines.hpp"

namespace shoal {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::string_view magic;
  std::string_view what;
};

constexpr std::array foreign_formats{
    ForeignFormat{"\xD0\xCF\x11\xE0", "an old .xls or password-protected workbook"},
    ForeignFormat{"\xFD\x37zXZ", "packed with xz"},
    ForeignFormat{"BZh", "packed with bzip2"},
    ForeignFormat{"\x28\xB5\x2F\xFD", "packed with zstd"},
    ForeignFormat{"7z\xBC\xAF", "packed with 7-Zip"},
    ForeignFormat{"%PDF", "a PDF"},
    ForeignFormat{"PAR1", "a Parquet file"},
    ForeignFormat{"ARROW1", "an Arrow or Feather file"},
    ForeignFormat{"SQLite format", "an SQLite database"},
    ForeignFormat{"\x89HDF", "an HDF5 or netCDF file"},
    ForeignFormat{"<!DOCTYPE", "a web page, perhaps from a failed download"},
    ForeignFormat{"<html", "a web page, perhaps from a failed download"}};

bool starts_with_any(std::string_view bytes, std::initializer_list<std::string_view> starts) {
  return std::any_of(starts.begin(), starts.end(), [&](auto start) { return bytes.starts_with(start); });
}

/// R's serialisation opens with its form (XDR, ASCII or native) and its version; save() puts one more line
/// before those.
void refuse_r_data(std::string_view bytes, const std::string& name) {
  const std::string path = folded(name);
  const bool is_packed = starts_with_any(bytes, {"\xFD\x37zXZ", "BZh", "\x28\xB5\x2F\xFD"});
  const bool is_object =
      starts_with_any(bytes, {"X\n\0\0\0"sv, "B\n\2\0"sv, "B\n\3\0"sv, "A\n2\n", "A\n3\n"}) ||
      (is_packed && path.ends_with(".rds"));
  const bool is_workspace = starts_with_any(bytes, {"RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n"}) ||
                            (is_packed && (path.ends_with(".rda") || path.ends_with(".rdata")));
  if (!is_object && !is_workspace) return;
  const std::string file = in_quotes(name);
  throw input_error(
      "{}: this is an R data file. shoal's R package opens it. Or save its table as CSV, in R: "
      R"(write.csv({}, "table.csv", row.names = FALSE))",
      name, is_object ? "readRDS(" + file + ")" : "get(load(" + file + ")[1])");
}

/// The text from its first line that is neither blank nor a comment.
std::string_view after_comments(std::string_view text) {
  for (Lines lines(text); lines.next();) {
    const std::string_view line = trim(lines.text());
    if (!line.empty() && !line.starts_with('#')) return text.substr(line.data() - text.data());
  }
  return {};
}

/// The Beaufort Assessment Model and ASAP write their results as R's dput() does.
void refuse_r_text(std::string_view code, const std::string& name) {
  if (!starts_with_any(code, {"structure(list(", "structure( list(", "list("})) return;
  if (contains(code, "t.series")) {
    throw input_error(
        "{}: this is R text, such as the .rdat of the Beaufort Assessment Model. Save its time series as "
        R"(CSV, in R: write.csv(dget({})$t.series, "table.csv", row.names = FALSE) )"
        "Its landings may be in 1000 lb and its biomass in tonnes; the list `info` gives the units.",
        name, in_quotes(name));
  }
  throw input_error(
      "{}: this is R text. Save its table as CSV, in R: "
      R"(write.csv(dget({}), "table.csv", row.names = FALSE) )"
      "If it holds several tables, name the one of years after dget(), with $.",
      name, in_quotes(name));
}

}  // namespace

void refuse_foreign_text(std::string_view text, const std::string& name) {
  const std::string_view code = after_comments(text);
  refuse_r_text(code, name);
  const std::string_view start = code.substr(0, 1000);
  const bool opens_json =
      starts_with_any(start, {"{", "["}) && starts_with_any(trim(start.substr(1)), {"{", "\""});
  if (opens_json && contains(start, "\":")) {
    throw input_error(
        "{}: this is JSON. If it holds a table, save that as CSV, in R: "
        R"(write.csv(jsonlite::fromJSON({}), "table.csv", row.names = FALSE))",
        name, in_quotes(name));
  }
  const bool is_aspic =
      (starts_with_any(start, {"FIT", "BOT", "IRF"}) &&
       (contains(start, "LOGISTIC") || contains(start, "FOX") || contains(start, "GENFIT"))) ||
      start.starts_with("ASPIC -- ");
  if (is_aspic) {
    throw input_error(
        "{}: this is an ASPIC file, but not the input of version 7, which is the one that shoal reads. Copy "
        "its years, index and catch into a CSV file, under the names year, index and catch.",
        name);
  }
}

void refuse_foreign_format(std::string_view bytes, const std::string& name) {
  refuse_r_data(bytes, name);
  for (const ForeignFormat& format : foreign_formats) {
    if (bytes.starts_with(format.magic))
      throw input_error("{}: this is {}. Save the table as CSV or .xlsx.", name, format.what);
  }
}

void refuse_binary(std::string_view text, const std::string& name) {
  // A tenth of random bytes are control characters. Text has a few strays at most, or NULs as padding at its
  // end.
  constexpr std::size_t sample_bytes = 1000;
  constexpr std::size_t least_bytes_for_each = 20;
  const std::string_view sample = trim(text).substr(0, sample_bytes);
  const auto is_control = [](unsigned char c) { return c < ' ' && std::isspace(c) == 0; };
  const std::size_t controls = std::count_if(sample.begin(), sample.end(), is_control);
  if (controls > 2 && controls * least_bytes_for_each > sample.size())
    throw input_error("{}: this is not a text file. Save the table as CSV or .xlsx.", name);
}

}  // namespace shoal
