#pragma once

#include <string>
#include <string_view>

namespace shoal {

/// Throws InputError if the first bytes show a kind of file that shoal does not read.
void refuse_foreign_format(std::string_view bytes, const std::string& name);

/// Throws InputError if what was decoded as text is not text.
void refuse_binary(std::string_view text, const std::string& name);

}  // namespace shoal
