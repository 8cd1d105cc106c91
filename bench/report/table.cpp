#include "report/table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <string_view>

namespace pg_paths::bench {
namespace {

struct Column {
  std::string_view title;
  bool numeric;
};

constexpr std::array<Column, 12> kColumns{{{"Kind", false},
                                           {"Graph", false},
                                           {"Work", false},
                                           {"pg_paths", true},
                                           {"Against", false},
                                           {"Baseline", true},
                                           {"Calls", true},
                                           {"Ratio", true},
                                           {"Target", true},
                                           {"Result", false},
                                           {"pg_paths, all calls", true},
                                           {"All runs", true}}};

using Cells = std::array<std::string, kColumns.size()>;

std::string format_figure(double value, Unit unit) {
  if (unit == Unit::kCalls) return format_count(std::llround(value));
  if (unit == Unit::kBytes) return format_number(value / 1e6) + " MB";
  return format_number(value) + (unit == Unit::kMilliseconds ? " ms" : "/s");
}

std::string format_baseline(const Figures& figures) {
  if (!figures.baseline) return "not run";
  return (figures.baseline_stopped ? "over " : "") + format_figure(*figures.baseline, figures.unit);
}

std::string format_goal(const Goal& goal) {
  if (!goal.bound) return "";
  std::ostringstream bound;
  bound << *goal.bound;
  return (goal.kind == Goal::Kind::kSpeedUp ? "≥ " : "≤ ") +
         (*goal.bound < 1000 ? bound.str() : format_number(*goal.bound)) + "×";
}

std::string format_result(const Row& row) {
  if (!row.heading.goal.bound || !row.figures.baseline) return "";
  if (row.met()) return "met";
  return row.figures.baseline_stopped ? "unknown" : "missed";
}

Cells cells_of(const Row& row) {
  const Figures& figures = row.figures;
  std::string overall;
  if (figures.our_questions > figures.questions) {
    overall = format_figure(figures.ours_overall, figures.unit) + " (" +
              format_count(figures.our_questions) + ")";
  }
  return {std::string(row.target),
          row.graph,
          row.heading.work,
          (figures.ours_stopped ? "over " : "") + format_figure(figures.ours, figures.unit),
          row.heading.baseline,
          format_baseline(figures),
          figures.questions > 0 ? format_count(figures.questions) : "",
          format_ratio(row),
          format_goal(row.heading.goal),
          format_result(row),
          overall,
          row.ratios.size() > 1
              ? format_number(row.ratios.front()) + " to " + format_number(row.ratios.back())
              : ""};
}

std::vector<Cells> with_titles(const std::vector<Row>& rows) {
  std::vector<Cells> lines(1);
  for (std::size_t at = 0; at < kColumns.size(); ++at) lines[0][at] = kColumns[at].title;
  for (const Row& row : rows) lines.push_back(cells_of(row));
  return lines;
}

std::size_t characters_in(const std::string& utf8) {
  return std::count_if(utf8.begin(), utf8.end(),
                       [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

// A graph is named after its file, which may be called anything.
std::string markdown_text(const std::string& text) {
  std::string escaped;
  for (const char character : text) {
    if (std::string_view("\\|*`<[&").find(character) != std::string_view::npos) escaped += '\\';
    escaped += character;
  }
  return escaped;
}

}  // namespace

std::string format_count(std::size_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

std::string format_number(double value) {
  if (value >= 99.95 && std::isfinite(value)) return format_count(std::llround(value));
  std::ostringstream text;
  text << std::showpoint << std::setprecision(3) << value;
  return text.str();
}

std::string format_ratio(const Row& row) {
  const std::optional<double> ratio = row.ratio();
  if (!ratio) return "";
  const bool speed_up = row.heading.goal.kind == Goal::Kind::kSpeedUp;
  std::string text = format_number(*ratio) + (speed_up ? "× faster" : "×");
  if (row.figures.baseline_stopped) text.insert(0, speed_up ? "over " : "under ");
  if (row.figures.ours_stopped) text.insert(0, speed_up ? "under " : "over ");
  return text;
}

std::string one_line(const Row& row) {
  std::string line;
  for (const std::string& cell : cells_of(row)) {
    if (!cell.empty()) line.append("  ").append(cell);
  }
  return line;
}

void write_text_table(std::ostream& out, const std::vector<Row>& rows) {
  const std::vector<Cells> lines = with_titles(rows);
  std::array<std::size_t, kColumns.size()> widths{};
  for (const Cells& cells : lines) {
    for (std::size_t at = 0; at < cells.size(); ++at) {
      widths[at] = std::max(widths[at], characters_in(cells[at]));
    }
  }
  for (const Cells& cells : lines) {
    std::string line;
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const std::string padding(widths[at] - characters_in(cells[at]), ' ');
      line.append(kColumns[at].numeric ? padding + cells[at] : cells[at] + padding).append("  ");
    }
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
}

void write_markdown_table(std::ostream& out, const std::vector<Row>& rows) {
  std::vector<Cells> lines = with_titles(rows);
  Cells rule;
  for (std::size_t at = 0; at < rule.size(); ++at) rule[at] = kColumns[at].numeric ? "--:" : "---";
  lines.insert(lines.begin() + 1, rule);
  for (const Cells& cells : lines) {
    for (const std::string& cell : cells) out << "| " << markdown_text(cell) << ' ';
    out << "|\n";
  }
}

}  // namespace pg_paths::bench
