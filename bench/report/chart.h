#pragma once

#include <ostream>
#include <vector>

#include "report/report.h"

namespace pg_paths::bench {

// Draws the rows that have a speed-up as their target, as SVG bars on a logarithmic scale.
void write_chart(std::ostream& out, const std::vector<Row>& rows);

}  // namespace pg_paths::bench
