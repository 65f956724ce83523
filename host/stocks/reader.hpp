#pragma once

#include "host/tables/document.hpp"

namespace shoal {

std::vector<Document> open_documents(const std::vector<TableSource>& sources, const ReadOptions& options);

Dataset read_dataset(std::vector<Document> documents, const ReadOptions& options);

}  // namespace shoal
