// The flags that messages offer, written so that they can be pasted into a shell.
#pragma once

#include <string>
#include <string_view>

namespace shoal {

/// "--where 'area=North Sea'".
std::string flag(std::string_view option, std::string_view value);

/// "--column catch=Total".
std::string flag(std::string_view option, std::string_view name, std::string_view value);

/// The sentence that ends the error for a bad cell.
std::string correct_or_declare_missing(std::string_view cell);

}  // namespace shoal
