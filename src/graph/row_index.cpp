#include "graph/row_index.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "base/assertion.h"

namespace pg_paths::graph {

RowAddress RowIndex::address(std::uint32_t row) const {
  PG_PATHS_ASSERT(row < offsets_.size());
  const std::size_t guess = likely_run(row);
  std::size_t low = guess;
  std::size_t high = guess + 1;
  for (std::size_t stride = 1; runs_[low].first_row > row; stride *= 2)
    low -= std::min(low, stride);
  for (std::size_t stride = 1; high < runs_.size() && runs_[high].first_row <= row; stride *= 2) {
    high = std::min(high + stride, runs_.size());
  }
  const std::span<const Run> near = runs_.subspan(low, high - low);
  const auto after = std::partition_point(near.begin(), near.end(),
                                          [row](const Run& run) { return run.first_row <= row; });
  return {std::prev(after)->page, offsets_[row]};
}

std::optional<std::uint32_t> RowIndex::search(const RowAddress& address, Cursor& cursor) const {
  auto run = std::partition_point(runs_by_page_.begin(), runs_by_page_.end(),
                                  [&](std::uint32_t i) { return runs_[i].page < address.page; });
  for (; run != runs_by_page_.end() && runs_[*run].page == address.page; ++run) {
    const auto end = offsets_.begin() + end_row(*run);
    const auto found =
        std::lower_bound(offsets_.begin() + runs_[*run].first_row, end, address.offset);
    if (found == end || *found != address.offset) continue;
    const auto row = static_cast<std::uint32_t>(found - offsets_.begin());
    cursor = {*run, row + 1};
    return row;
  }
  return std::nullopt;
}

RowAddress RowIndexBuilder::address(std::uint32_t row) const {
  RowIndex rows;
  rows.offsets_ = offsets_;
  rows.runs_ = runs_;
  return rows.address(row);
}

void RowIndexBuilder::finish(Sections& sections) && {
  Array<std::uint32_t> runs_by_page(context_.memory(), runs_.size());
  std::iota(runs_by_page.begin(), runs_by_page.end(), 0);
  std::sort(runs_by_page.begin(), runs_by_page.end(), [this](std::uint32_t a, std::uint32_t b) {
    context_.poll();
    return runs_[a].page < runs_[b].page;
  });
  sections.add(std::move(offsets_));
  sections.add(std::move(runs_));
  sections.add(std::move(runs_by_page));
}

}  // namespace pg_paths::graph
