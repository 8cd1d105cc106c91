#include "search/index/customization.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/assertion.h"
#include "search/index/metric.h"

namespace pg_paths::search {
namespace {

using ArcId = Hierarchy::ArcId;

// The two ways along an arc, which are also the sides that follow them.
constexpr std::size_t kUp = 0;
constexpr std::size_t kDown = 1;
constexpr std::array kWays{kUp, kDown};

Metric::Traits survey(const StepTable& table, Context& context) {
  Metric::Traits traits{.is_usable = true, .exact_sums = true, .free_steps = false};
  double total = 0;
  for (const Hop& step : table.steps()) {
    context.poll();
    if (!(step.cost >= 0 && step.cost <= kLargestIndexedCost)) traits.is_usable = false;
    if (!is_whole(step.cost)) traits.exact_sums = false;
    if (step.cost == 0) traits.free_steps = true;
    total += step.cost;
  }
  if (total >= 0x1p50) traits.exact_sums = false;
  return traits;
}

class Customization {
 public:
  Customization(const Hierarchy& hierarchy, const StepTable& table, Context& context)
      : hierarchy_(hierarchy),
        table_(table),
        context_(context),
        costs_(context.memory(), hierarchy.arc_count()),
        origins_(context.memory(), hierarchy.arc_count()),
        uses_(context.memory(), hierarchy.arc_count()) {}

  void apply_steps() {
    for (Costs& costs : costs_) {
      context_.poll();
      costs = {kInfinity, kInfinity};
    }
    for (std::uint32_t tail = 0; tail < hierarchy_.vertex_count(); ++tail) {
      context_.poll();
      const Rank from = hierarchy_.rank(tail);
      for (const Hop& step : table_.steps_from(graph::VertexId{tail})) {
        context_.poll();
        const Rank to = hierarchy_.rank(index(step.to));
        const ArcId arc = hierarchy_.find_arc(std::min(from, to), std::max(from, to));
        PG_PATHS_ASSERT(arc < hierarchy_.end_arc(std::min(from, to)) &&
                        hierarchy_.upper(arc) == std::max(from, to));
        const std::size_t way = from < to ? kUp : kDown;
        costs_[arc][way] = step.cost;
        origins_[arc][way] = {static_cast<ArcId>(&step - table_.steps().data()), kIsStep};
      }
    }
  }

  void join_from_below() {
    for (Rank lower = 0; lower < hierarchy_.vertex_count(); ++lower) {
      context_.poll();
      hierarchy_.for_each_triangle(lower, context_, [this](ArcId middle, ArcId top, ArcId across) {
        offer(across, kUp, middle, top);
        offer(across, kDown, top, middle);
      });
    }
  }

  // A detour that only ties can replace an arc, unless it might lead back through that very arc.
  void drop_needless_arcs(bool drops_ties) {
    Vector<Costs> detours(&context_.memory());
    for (Rank lower = hierarchy_.vertex_count(); lower-- > 0;) {
      context_.poll();
      const ArcId first = hierarchy_.first_arc(lower);
      detours.assign(hierarchy_.end_arc(lower) - first, {kInfinity, kInfinity});
      hierarchy_.for_each_triangle(lower, context_, [&](ArcId middle, ArcId top, ArcId across) {
        const Costs to_middle = costs_[middle];
        const Costs to_top = costs_[top];
        const Costs between = costs_[across];
        Costs& by_middle = detours[top - first];
        Costs& by_top = detours[middle - first];
        by_middle[kUp] = std::min(by_middle[kUp], to_middle[kUp] + between[kUp]);
        by_middle[kDown] = std::min(by_middle[kDown], to_middle[kDown] + between[kDown]);
        by_top[kUp] = std::min(by_top[kUp], to_top[kUp] + between[kDown]);
        by_top[kDown] = std::min(by_top[kDown], to_top[kDown] + between[kUp]);
      });
      for (ArcId arc = first; arc < hierarchy_.end_arc(lower); ++arc) {
        for (const std::size_t way : kWays) {
          double& cost = costs_[arc][way];
          const double detour = detours[arc - first][way];
          const bool kept = cost < detour || (cost == detour && !drops_ties && cost != kInfinity);
          uses_[arc][way] = kept ? Use::kSearched : Use::kNone;
          cost = std::min(cost, detour);
        }
      }
    }
  }

  // Afterwards the `down` of each origin that is in use is its route.
  Array<Metric::Shortcut> make_shortcuts() {
    for (ArcId arc = hierarchy_.arc_count(); arc-- > 0;) {
      context_.poll();
      for (const std::size_t way : kWays) {
        const Origin origin = origins_[arc][way];
        if (uses_[arc][way] == Use::kNone || origin.up == kIsStep) continue;
        uses_[origin.down][kDown] = std::max(uses_[origin.down][kDown], Use::kUnpacked);
        uses_[origin.up][kUp] = std::max(uses_[origin.up][kUp], Use::kUnpacked);
      }
    }
    Array<Metric::Shortcut> shortcuts(context_.memory());
    const std::size_t step_count = table_.steps().size();
    const auto hops = [&](Metric::Route route) {
      return route < step_count ? 1 : shortcuts[route - step_count].hops;
    };
    for (ArcId arc = 0; arc < hierarchy_.arc_count(); ++arc) {
      context_.poll();
      for (const std::size_t way : kWays) {
        Origin& origin = origins_[arc][way];
        if (uses_[arc][way] == Use::kNone || origin.up == kIsStep) continue;
        const Metric::Route first = route(origin.down, kDown);
        const Metric::Route second = route(origin.up, kUp);
        origin.down = static_cast<Metric::Route>(step_count + shortcuts.size());
        shortcuts.push_back({first, second, hops(first), hops(first) + hops(second)});
      }
    }
    return shortcuts;
  }

  void add_vertices(Sections& sections) const {
    const std::uint32_t count = hierarchy_.vertex_count();
    Array<Rank> ranks(context_.memory(), count);
    Array<graph::VertexId> vertices(context_.memory(), count);
    Array<Depth> depths(context_.memory(), count);
    for (std::uint32_t i = 0; i < count; ++i) {
      context_.poll();
      ranks[i] = hierarchy_.rank(i);
      vertices[ranks[i]] = graph::VertexId{i};
      depths[i] = hierarchy_.depth(i);
    }
    sections.add(std::move(ranks));
    sections.add(std::move(vertices));
    sections.add(std::move(depths));
  }

  void add_arcs(Sections& sections) const {
    Array<Metric::Node> nodes(context_.memory(), std::size_t{hierarchy_.vertex_count()} + 1);
    Array<Metric::Arc> arcs(context_.memory());
    Array<Rank> upper_ranks(context_.memory());
    Array<std::array<Metric::Route, 2>> routes(context_.memory());
    // Returns where the run starts.
    const auto add_run = [&](Rank lower, std::size_t way, bool shared) {
      const auto start = static_cast<std::uint32_t>(arcs.size());
      for (ArcId arc = hierarchy_.first_arc(lower); arc < hierarchy_.end_arc(lower); ++arc) {
        if (uses_[arc][way] != Use::kSearched || is_shared(arc) != shared) continue;
        arcs.push_back({costs_[arc][way], hierarchy_.depth(hierarchy_.upper(arc))});
        upper_ranks.push_back(hierarchy_.upper(arc));
        routes.push_back({route(arc, kUp), route(arc, kDown)});
      }
      return start;
    };
    for (Rank rank = 0; rank < hierarchy_.vertex_count(); ++rank) {
      context_.poll(hierarchy_.end_arc(rank) - hierarchy_.first_arc(rank) + 1);
      nodes[rank] = {add_run(rank, kUp, false), add_run(rank, kUp, true),
                     add_run(rank, kDown, false), hierarchy_.parent(rank)};
    }
    nodes[hierarchy_.vertex_count()].forward = static_cast<std::uint32_t>(arcs.size());
    sections.add(std::move(nodes));
    sections.add(std::move(arcs));
    sections.add(std::move(upper_ranks));
    sections.add(std::move(routes));
  }

 private:
  using Costs = std::array<double, 2>;  // by way

  enum class Use : std::uint8_t { kNone, kUnpacked, kSearched };

  // The arcs that lead down to a lower vertex and up again, or else the number of a step.
  struct Origin {
    ArcId down;
    ArcId up;
  };
  static constexpr ArcId kIsStep = std::numeric_limits<ArcId>::max();

  void offer(ArcId arc, std::size_t way, ArcId down, ArcId up) {
    const double cost = costs_[down][kDown] + costs_[up][kUp];
    if (cost >= costs_[arc][way]) return;
    costs_[arc][way] = cost;
    origins_[arc][way] = {down, up};
  }

  Metric::Route route(ArcId arc, std::size_t way) const { return origins_[arc][way].down; }

  bool is_shared(ArcId arc) const {
    return uses_[arc][kUp] == uses_[arc][kDown] && costs_[arc][kUp] == costs_[arc][kDown];
  }

  const Hierarchy& hierarchy_;
  const StepTable& table_;
  Context& context_;
  Array<Costs> costs_;
  Array<std::array<Origin, 2>> origins_;
  Array<std::array<Use, 2>> uses_;
};

}  // namespace

Sections customize(const Hierarchy& hierarchy, const StepTable& steps, Context& context) {
  Array<Metric::Traits> traits(context.memory());
  traits.push_back(survey(steps, context));
  if (!traits[0].is_usable) return Metric::unusable(context);

  Customization customization(hierarchy, steps, context);
  customization.apply_steps();
  customization.join_from_below();
  customization.drop_needless_arcs(traits[0].exact_sums && !traits[0].free_steps);
  Array<Metric::Shortcut> shortcuts = customization.make_shortcuts();

  Sections sections;
  sections.add(std::move(traits));
  sections.add(std::move(shortcuts));
  customization.add_vertices(sections);
  customization.add_arcs(sections);
  sections.append(steps.sections());
  return sections;
}

}  // namespace pg_paths::search
