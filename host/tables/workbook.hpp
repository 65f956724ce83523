#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "host/tables/sheet.hpp"

struct zip;

namespace shoal {

class XmlHandler;

/// An .xlsx file (ECMA-376). Dates come out as YYYY-MM-DD, and formulas as their stored values.
class Workbook {
 public:
  Workbook(std::string bytes, std::string source);

  [[nodiscard]] const std::vector<std::string>& sheet_names() const { return names_; }
  [[nodiscard]] Sheet sheet(std::size_t index) const;

 private:
  /// False if the workbook has no such part.
  bool parse(const std::string& part, XmlHandler& handler) const;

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
