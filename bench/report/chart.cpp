#include "report/chart.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>
#include <utility>

#include "report/table.h"

namespace pg_paths::bench {
namespace {

constexpr double kWidth = 1040;
constexpr double kWorkColumn = 20;
constexpr double kBaselineColumn = 360;
constexpr double kGraphColumn = 550;
constexpr double kPlotLeft = 670;
constexpr double kPlotRight = 950;
constexpr double kFigureColumn = 1020;
constexpr double kTop = 92;
constexpr double kRowHeight = 24;

constexpr std::string_view kMuted = R"(fill="#59636e")";
constexpr std::string_view kBarColour = "#336791";

struct Bar {
  Row row;
  double speed_up;
};

std::string xml_text(const std::string& text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '&' || character == '<' || character == '>') {
      escaped.append("&#").append(std::to_string(character)).push_back(';');
    } else {
      escaped.push_back(static_cast<unsigned char>(character) < ' ' ? ' ' : character);
    }
  }
  return escaped;
}

bool is_another_tool(std::string_view baseline) {
  return baseline.starts_with("pgr_") || baseline.starts_with("Boost") || baseline == "Kuzu" ||
         baseline == "recursive CTE";
}

class Chart {
 public:
  Chart(std::ostream& out, std::vector<Bar> bars) : out_(out), bars_(std::move(bars)) {
    for (const Bar& bar : bars_) {
      least_power_ = std::min(least_power_, std::floor(std::log10(bar.speed_up)));
      most_power_ = std::max(most_power_, std::ceil(std::log10(bar.speed_up)));
    }
  }

  void draw() {
    const double height = top_of(bars_.size()) + 40;
    out_ << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << kWidth << R"(" height=")"
         << height << R"(" viewBox="0 0 )" << kWidth << ' ' << height
         << R"(" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328">)"
         << '\n';
    box(0, 0, kWidth, height, "#ffffff");
    draw_titles();
    draw_axis();
    for (std::size_t position = 0; position < bars_.size(); ++position) draw_bar(position);
    out_ << "</svg>\n";
  }

 private:
  static double top_of(std::size_t position) {
    return kTop + static_cast<double>(position) * kRowHeight;
  }

  double x_of(double speed_up) const {
    const double share = (std::log10(speed_up) - least_power_) / (most_power_ - least_power_);
    return std::round(kPlotLeft + share * (kPlotRight - kPlotLeft));
  }

  void box(double x, double y, double width, double height, std::string_view colour) {
    out_ << R"(<rect x=")" << x << R"(" y=")" << y << R"(" width=")" << width << R"(" height=")"
         << height << R"(" fill=")" << colour << "\"/>\n";
  }

  void text(double x, double y, const std::string& content, std::string_view attributes = "") {
    out_ << R"(<text x=")" << x << R"(" y=")" << y << "\" " << attributes << '>'
         << xml_text(content) << "</text>\n";
  }

  void draw_titles() {
    text(kWorkColumn, 30, "How many times faster pg_paths answers",
         R"(font-size="17" font-weight="bold")");
    text(kWorkColumn, 50, "Ratio of mean times on the same random pairs, on a logarithmic scale.",
         kMuted);
    constexpr std::string_view kBold = R"(font-weight="bold")";
    text(kWorkColumn, kTop - 8, "Work", kBold);
    text(kBaselineColumn, kTop - 8, "Against", kBold);
    text(kGraphColumn, kTop - 8, "Graph", kBold);
  }

  void draw_axis() {
    const double bottom = top_of(bars_.size());
    for (auto power = static_cast<int>(least_power_); power <= most_power_; ++power) {
      const double tick = std::pow(10.0, power);
      const std::string label = power < 0 ? "1/" + format_count(std::llround(1 / tick))
                                          : format_count(std::llround(tick)) + "×";
      box(x_of(tick), kTop, 1, bottom - kTop + 4, "#d1d9e0");
      text(x_of(tick), bottom + 20, label, R"(font-size="11" fill="#59636e" text-anchor="middle")");
    }
  }

  void draw_bar(std::size_t position) {
    const Bar& bar = bars_[position];
    const Heading& heading = bar.row.heading;
    const double top = top_of(position);
    const double baseline = top + 17;
    const Heading* above = position > 0 ? &bars_[position - 1].row.heading : nullptr;
    const bool new_work = above == nullptr || above->work != heading.work;
    if (new_work) {
      box(kWorkColumn, top, kFigureColumn - kWorkColumn, 1, "#d1d9e0");
      text(kWorkColumn, baseline, heading.work);
    }
    if (new_work || above->baseline != heading.baseline) {
      text(kBaselineColumn, baseline, heading.baseline);
    }
    text(kGraphColumn, baseline, bar.row.graph, kMuted);
    box(std::min(x_of(1), x_of(bar.speed_up)), top + 6, std::abs(x_of(bar.speed_up) - x_of(1)), 13,
        kBarColour);
    text(kFigureColumn, baseline,
         (bar.row.figures.baseline_stopped ? "> " : "") + format_number(bar.speed_up) + "×",
         R"(font-weight="bold" text-anchor="end")");
  }

  std::ostream& out_;
  std::vector<Bar> bars_;
  double least_power_ = 0;
  double most_power_ = 1;
};

}  // namespace

void write_chart(std::ostream& out, const std::vector<Row>& rows) {
  std::vector<Bar> bars;
  for (const Row& row : rows) {
    const Goal& goal = row.heading.goal;
    const std::optional<double> ratio = row.ratio();
    if (goal.kind != Goal::Kind::kSpeedUp || !goal.bound || !ratio ||
        !is_another_tool(row.heading.baseline))
      continue;
    const auto last_alike = std::find_if(bars.rbegin(), bars.rend(), [&](const Bar& bar) {
      return bar.row.heading.work == row.heading.work &&
             bar.row.heading.baseline == row.heading.baseline;
    });
    bars.insert(last_alike == bars.rend() ? bars.end() : last_alike.base(), {row, *ratio});
  }
  Chart(out, std::move(bars)).draw();
}

}  // namespace pg_paths::bench
