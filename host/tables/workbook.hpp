#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "host/tables/sheet.hpp"

struct zip;

namespace pugi {
class xml_node;
}

namespace shoal {

/// An .xlsx file (ECMA-376). Dates come out as YYYY-MM-DD, and formulas as their stored values.
class Workbook {
 public:
  Workbook(std::string bytes, std::string source);

  [[nodiscard]] const std::vector<std::string>& sheet_names() const { return names_; }
  [[nodiscard]] Sheet sheet(std::size_t index) const;

 private:
  using Visitor = std::function<void(std::string_view name, pugi::xml_node node)>;

  /// Visits each XML node of a file in the archive, in order. Returns false if there is no such file.
  bool for_each_node(const std::string& part, const Visitor& visit) const;
  [[nodiscard]] std::string cell_text(pugi::xml_node cell, const std::string& text) const;

  std::string bytes_;
  std::string source_;
  std::shared_ptr<zip> archive_;
  std::vector<std::string> names_;
  std::vector<std::string> parts_;
  std::vector<std::string> shared_strings_;
  std::vector<bool> date_styles_;
  bool counts_from_1904_ = false;
};

}  // namespace shoal
