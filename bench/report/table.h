#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "report/report.h"

namespace pg_paths::bench {

// With commas between thousands; a small value to three significant digits.
std::string format_number(double value);
std::string format_count(std::size_t count);

std::string format_ratio(const Row& row);

// For showing progress.
std::string one_line(const Row& row);

void write_text_table(std::ostream& out, const std::vector<Row>& rows);
void write_markdown_table(std::ostream& out, const std::vector<Row>& rows);

}  // namespace pg_paths::bench
