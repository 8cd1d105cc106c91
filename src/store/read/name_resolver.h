#pragma once

// The parser hooks behind ScanText.

#include <memory>
#include <vector>

#include "store/read/scan_text.h"

namespace pg_paths::store {

std::shared_ptr<const pg::Statement::ColumnResolver> make_name_resolver(
    std::shared_ptr<const Schema> schema, std::vector<ScanText::Span> spans);

// The aliases of a joined vertex table and of its columns. These are server code.
char* joined_table_name(End end, std::size_t vertex_table);
char* joined_column_name(std::size_t position);

}  // namespace pg_paths::store
