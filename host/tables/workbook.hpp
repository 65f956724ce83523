#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "host/tables/sheet.hpp"

struct zip;

namespace pugi {
class xml_node;  // NOLINT(readability-identifier-naming): the name is pugixml's
}

namespace shoal {

/// An .xlsx file (ECMA-376). Dates come out as YYYY-MM-DD, and formulas as their stored values.
class Workbook {
 public:
  Workbook(std::string bytes, std::string source);

  [[nodiscard]] const std::vector<std::string>& sheet_names() const { return names_; }
  [[nodiscard]] bool is_hidden(std::size_t index) const { return hidden_[index]; }
  [[nodiscard]] Sheet sheet(std::size_t index) const;

 private:
  /// How a cell's style shows its number.
  enum class Shown { plain, date, percent };
  class SheetReader;

  using Visitor = std::function<void(std::string_view name, pugi::xml_node node)>;

  /// Visits each XML node of a file in the archive, in order. Returns false if there is no such file.
  bool for_each_node(const std::string& part, const Visitor& visit) const;
  void read_styles();

  std::string bytes_;
  std::string source_;
  std::shared_ptr<zip> archive_;
  std::vector<std::string> names_;
  std::vector<std::string> parts_;
  std::vector<std::string> shared_strings_;
  std::vector<bool> hidden_;
  std::vector<Shown> styles_;
  bool counts_from_1904_ = false;
};

}  // namespace shoal
