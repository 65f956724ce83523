#pragma once

#include "host/io/document.hpp"
#include "host/io/json.hpp"

namespace shoal {

std::vector<Document> open_documents(const std::vector<std::string>& paths, const ReadOptions& options);

Dataset read_dataset(std::vector<Document> documents, const ReadOptions& options);

std::string kind_name(BiomassKind kind);

/// Of the values as read, so that two ways of saving one table give the same hash.
std::string content_hash(const std::vector<Stock>& stocks);

/// What the analyses of a stored job need of each stock, and back.
Json stocks_to_json(const std::vector<Stock>& stocks);
std::vector<Stock> stocks_from_json(const Json& list);

}  // namespace shoal
