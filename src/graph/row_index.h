#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>

#include "base/context.h"
#include "base/prefetch.h"
#include "base/sections.h"

namespace pg_paths::graph {

// A page that rows were read from. Rows with no address have only a table.
struct PageAddress {
  std::uint32_t table = 0;     // by position in the graph's definition
  std::uint32_t relation = 0;  // the partition or child
  std::uint32_t block = 0;
  friend auto operator<=>(const PageAddress&, const PageAddress&) = default;
};

struct RowAddress {
  PageAddress page;
  std::uint16_t offset = 0;
  friend auto operator<=>(const RowAddress&, const RowAddress&) = default;
};

// Between the numbers of rows, in the order of reading, and their addresses. A scan meets a page's
// rows together, so this takes little more than two bytes a row.
class RowIndex {
 public:
  // Rows that follow each other on one page, by rising offset.
  struct Run {
    PageAddress page;
    std::uint32_t first_row;
  };

  // Makes find() quick for addresses that come in the order of the first reading.
  struct Cursor {
    std::uint32_t run = 0;
    std::uint32_t row = 0;
  };

  RowIndex() = default;
  explicit RowIndex(SectionReader& reader)
      : offsets_(reader.next<std::uint16_t>()),
        runs_(reader.next<Run>()),
        runs_by_page_(reader.next<std::uint32_t>()) {}

  RowAddress address(std::uint32_t row) const;

  // For a later address(). The row need not be one of these.
  void prefetch(std::uint32_t row) const {
    if (row >= offsets_.size()) return;
    fetch_ahead(&offsets_[row]);
    fetch_ahead(&runs_[likely_run(row)]);
  }

  // Calls visit(row, address) for all rows, in order.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::uint32_t run = 0; run < runs_.size(); ++run) {
      for (std::uint32_t row = runs_[run].first_row; row < end_row(run); ++row) {
        visit(row, RowAddress{runs_[run].page, offsets_[row]});
      }
    }
  }

  std::optional<std::uint32_t> find(const RowAddress& address, Cursor& cursor) const {
    if (cursor.row < offsets_.size()) {
      if (cursor.row == end_row(cursor.run)) ++cursor.run;
      if (offsets_[cursor.row] == address.offset && runs_[cursor.run].page == address.page) {
        return cursor.row++;
      }
    }
    return search(address, cursor);
  }

 private:
  friend class RowIndexBuilder;

  // Pages hold about equally many rows.
  std::size_t likely_run(std::uint32_t row) const {
    return std::uint64_t{row} * runs_.size() / offsets_.size();
  }
  std::uint32_t end_row(std::uint32_t run) const {
    return run + 1 < runs_.size() ? runs_[run + 1].first_row
                                  : static_cast<std::uint32_t>(offsets_.size());
  }
  std::optional<std::uint32_t> search(const RowAddress& address, Cursor& cursor) const;

  std::span<const std::uint16_t> offsets_;
  std::span<const Run> runs_;
  std::span<const std::uint32_t> runs_by_page_;
};

class RowIndexBuilder {
 public:
  explicit RowIndexBuilder(Context& context)
      : context_(context), offsets_(context.memory()), runs_(context.memory()) {}

  void add(const RowAddress& address) {
    const std::size_t row = offsets_.size();
    if (row == 0 || runs_[runs_.size() - 1].page != address.page ||
        offsets_[row - 1] > address.offset) {
      runs_.push_back({address.page, static_cast<std::uint32_t>(row)});
    }
    offsets_.push_back(address.offset);
  }

  RowAddress address(std::uint32_t row) const;

  void finish(Sections& sections) &&;

 private:
  Context& context_;
  Array<std::uint16_t> offsets_;
  Array<RowIndex::Run> runs_;
};

}  // namespace pg_paths::graph
