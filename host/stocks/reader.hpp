#pragma once

#include "host/tables/document.hpp"

namespace shoal {

std::vector<Document> open_documents(const std::vector<TableSource>& sources, const ReadOptions& options);

/// Unlike the public readers, this leaves marks (host/core/message.hpp) in the stocks' notes and warnings and
/// in the reasons for leaving stocks out.
Dataset read_dataset(std::vector<Document> documents, const ReadOptions& options);

/// Turns those messages into plain text, in a Dataset or a TestData.
template <class Data>
Data without_marks(Data data) {
  for (Stock& stock : data.stocks) {
    for (std::string& note : stock.notes) note = plain_text(note);
    for (std::string& warning : stock.warnings) warning = plain_text(warning);
  }
  for (auto& [stock, reason] : data.left_out) reason = plain_text(reason);
  return data;
}

}  // namespace shoal
