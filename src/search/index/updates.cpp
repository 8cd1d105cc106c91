#include "search/index/updates.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "base/assertion.h"
#include "search/core/heap.h"
#include "search/core/tuning.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

using graph::Side;
using graph::VertexId;

namespace {

void assign(graph::Bitmap& bits, VertexId vertex, bool value) {
  value ? bits.set(index(vertex)) : bits.clear(index(vertex));
}

}  // namespace

Updates::Updates(const Metric& metric, graph::Graph& graph, Context& context,
                 std::span<const VertexId> changed)
    : metric_(metric),
      graph_(graph),
      context_(context),
      compared_(context.memory()),
      flipped_(context.memory()),
      revised_(context.memory()),
      dearer_(context.memory()),
      bypasses_(&context.memory()),
      useful_(&context.memory()),
      by_head_(&context.memory()),
      hub_ranks_(&context.memory()),
      hub_positions_(&context.memory()),
      feeders_(&context.memory()),
      listed_(&context.memory()) {
  graph::Bitmap wanted(context.memory());
  wanted.set_all(metric.table().unsettled());
  for (const VertexId vertex : changed) {
    context.poll();
    wanted.set(index(vertex));
  }
  Vector<VertexId> vertices(&context.memory());
  for (std::uint32_t word = 0; word < wanted.words().size(); ++word) {
    context.poll();
    for (std::uint64_t bits = wanted.words()[word]; bits != 0; bits &= bits - 1) {
      vertices.push_back(VertexId{word * 64 + std::countr_zero(bits)});
    }
  }
  compare(vertices);
}

std::size_t Updates::most_bypasses() const {
  return std::clamp<std::size_t>(metric_.vertex_count() / tuning::kVerticesPerBypass,
                                 tuning::kLowestBypassLimit, tuning::kHighestBypassLimit);
}

void Updates::compare(std::span<const VertexId> vertices) {
  if (!metric_.traits().is_usable || vertices.empty()) return;
  UsefulSteps steps(graph_, context_);
  for (const VertexId vertex : vertices) compare_vertex(steps, vertex);
  PG_PATHS_ASSERT(covered_bypasses_ <= bypasses_.size());
  useful_.clear();
  by_head_.clear();
  if (is_usable()) measure_bypasses();
}

// A vertex that appears opens the steps that lead to it. One that has gone is a dead end, whatever
// leads there.
void Updates::compare_vertex(UsefulSteps& steps, VertexId vertex) {
  compare_steps(steps, vertex);
  const bool is_indexed = metric_.table().contains(vertex);
  const bool was_present = is_indexed != flipped_.test(index(vertex));
  const bool is_present = index(vertex) < graph_.vertex_count() && graph_.contains(vertex);
  assign(flipped_, vertex, is_present != is_indexed);
  if (was_present || !is_present) return;
  const graph::Arcs arcs = graph_.arcs(Side::kBackward, vertex);
  for (std::uint32_t i = 0; i < arcs.size; ++i) compare_steps(steps, arcs.neighbour(i));
}

void Updates::compare_steps(UsefulSteps& steps, VertexId tail) {
  compared_.set(index(tail));
  steps.read(tail);
  bool revised = false;
  bool dearer = false;
  // A step that is accounted for is closed, so that the bypasses remain.
  for (const Hop& indexed : metric_.table().steps_from(tail)) {
    context_.poll();
    const Slot slot = steps.find(indexed.to);
    const Hop now = slot != kNoSlot ? steps[slot] : Hop{indexed.to, {}, graph::kClosed};
    dearer |= now.cost > indexed.cost;
    revised |= now.cost != indexed.cost || now.step != indexed.step;
    if (slot != kNoSlot && now.cost >= indexed.cost) steps[slot].cost = graph::kClosed;
  }
  const auto is_covered = [&](VertexId head) {
    return metric_.covers(tail) && metric_.covers(head);
  };
  for (auto [known, end] = bypasses_.equal_range(tail); known != end;) {
    context_.poll();
    const Slot slot = steps.find(known->second.head);
    if (slot != kNoSlot && steps[slot].cost == known->second.cost &&
        steps[slot].cost < kLargestIndexedCost) {
      steps[slot].cost = graph::kClosed;
      ++known;
    } else {
      covered_bypasses_ -= is_covered(known->second.head);
      if (!known->second.hubs[0].empty()) listed_[known->second.number] = nullptr;
      known = bypasses_.erase(known);
    }
  }
  for (Slot slot = 0; slot < steps.size(); ++slot) {
    context_.poll();
    const Hop step = steps[slot];
    if (step.cost == graph::kClosed) continue;
    // While a cost is negative, no index is asked.
    const double cost = step.cost >= 0 ? std::min(step.cost, kLargestIndexedCost) : 0;
    dearer |= cost != step.cost;
    bypasses_.emplace(tail,
                      Bypass{tail,
                             step.to,
                             cost,
                             false,
                             {Vector<Hub>(&context_.memory()), Vector<Hub>(&context_.memory())}});
    covered_bypasses_ += is_covered(step.to);
  }
  dearer_count_ = dearer_count_ + dearer - dearer_.test(index(tail));
  assign(dearer_, tail, dearer);
  assign(revised_, tail, revised);
}

void Updates::measure_bypasses() {
  Statistics uncounted;
  Meeting meeting(metric_, context_, uncounted);
  UpwardLabels upward_labels(&context_.memory());
  const auto add_hubs = [&](Bypass& bypass, Side side, VertexId start) {
    upward_labels.clear();
    Climb(metric_, side, context_, uncounted).run(start, upward_labels);
    for (UpwardLabel& label : upward_labels) {
      const auto [entry, is_new] = hub_positions_.try_emplace(label.rank, hub_ranks_.size());
      if (is_new) hub_ranks_.push_back(label.rank);
      label.rank = entry->second;
    }
    bypass.hubs[static_cast<std::size_t>(side)].assign(upward_labels.begin(), upward_labels.end());
  };
  Vector<Bypass*> fresh(&context_.memory());
  for (auto& [tail, bypass] : bypasses_) {
    context_.poll();
    if (!std::exchange(bypass.is_measured, true) &&
        bypass.cost < meeting.run(tail, bypass.head, false)) {
      add_hubs(bypass, Side::kForward, bypass.head);
      add_hubs(bypass, Side::kBackward, tail);
      fresh.push_back(&bypass);
    }
    if (!bypass.hubs[0].empty()) useful_.push_back(&bypass);
  }
  // Afterwards, so that the hubs lie together in memory for the passes over all of them.
  for (Bypass* bypass : fresh) list_feeders(*bypass);
  if (listed_.size() > 2 * useful_.size() + most_bypasses()) {
    listed_.clear();
    feeders_.clear();
    for (auto& [tail, bypass] : bypasses_) list_feeders(bypass);
  }
  by_head_.resize(useful_.size());
  std::iota(by_head_.begin(), by_head_.end(), 0);
  std::ranges::sort(by_head_, {}, [this](std::uint32_t i) { return useful_[i]->head; });
}

void Updates::list_feeders(Bypass& bypass) {
  const Vector<Hub>& hubs = bypass.hubs[static_cast<std::size_t>(Side::kForward)];
  if (hubs.empty()) return;
  context_.poll(hubs.size());
  feeders_.resize(hub_ranks_.size());
  bypass.number = static_cast<std::uint32_t>(listed_.size());
  listed_.push_back(&bypass);
  for (const Hub& hub : hubs) feeders_[hub.rank].push_back({bypass.cost + hub.cost, bypass.number});
}

// Bellman and Ford's method over the bypasses. A round finds the cost through each from its hubs on
// the near side, and hands that on to its hubs on the far side. Taking the cheapest first, and
// following those that touch at once, leaves few rounds even for a whole new road.
class Updates::Extension {
 public:
  Extension(const Updates& updates, Side side, Context& context)
      : updates_(updates),
        side_(side),
        context_(context),
        hub_costs_(updates.hub_ranks_.size(), kInfinity, &context.memory()),
        costs_(updates.useful_.size(), kInfinity, &context.memory()),
        queue_(context.memory()) {}

  void run(UpwardLabels& upward_labels) {
    context_.poll(upward_labels.size() + hub_costs_.size());
    std::erase_if(upward_labels, [this](const UpwardLabel& label) {
      const auto found = updates_.hub_positions_.find(label.rank);
      if (found == updates_.hub_positions_.end()) return false;
      hub_costs_[found->second] = std::min(hub_costs_[found->second], label.cost);
      return true;
    });
    for (;;) {
      for (std::uint32_t i = 0; i < costs_.size(); ++i) enqueue_if_cheaper(i);
      if (queue_.empty()) break;
      while (!queue_.empty()) {
        const Entry entry = queue_.top();
        queue_.pop();
        if (entry.cost == costs_[entry.bypass]) cross(entry.bypass);
      }
    }
    for (std::size_t hub = 0; hub < hub_costs_.size(); ++hub) {
      if (hub_costs_[hub] != kInfinity)
        upward_labels.push_back({hub_costs_[hub], updates_.hub_ranks_[hub]});
    }
  }

 private:
  struct Entry {
    double cost;
    std::uint32_t bypass;
    bool operator<(const Entry& other) const { return cost < other.cost; }
  };

  const Bypass& bypass(std::uint32_t i) const { return *updates_.useful_[i]; }

  bool lower_cost(std::uint32_t i) {
    const Vector<Hub>& near = bypass(i).hubs[static_cast<std::size_t>(opposite(side_))];
    context_.poll(near.size());
    std::array<double, 2> least{kInfinity, kInfinity};  // two, so that neither waits for the other
    for (std::size_t k = 0; k < near.size(); k += 2) {
      const Hub& second = near[std::min(k + 1, near.size() - 1)];
      least[0] = std::min(least[0], hub_costs_[near[k].rank] + near[k].cost);
      least[1] = std::min(least[1], hub_costs_[second.rank] + second.cost);
    }
    const double cost = std::min(least[0], least[1]) + bypass(i).cost;
    if (cost >= costs_[i]) return false;
    costs_[i] = cost;
    return true;
  }

  void enqueue_if_cheaper(std::uint32_t i) {
    if (lower_cost(i)) queue_.push({costs_[i], i});
  }

  void cross(std::uint32_t i) {
    lower_cost(i);
    const double cost = costs_[i];
    for (const Hub& hub : bypass(i).hubs[static_cast<std::size_t>(side_)]) {
      hub_costs_[hub.rank] = std::min(hub_costs_[hub.rank], cost + hub.cost);
    }
    if (side_ == Side::kForward) {
      const Vector<const Bypass*>& all = updates_.useful_;
      const VertexId head = bypass(i).head;
      auto next = std::ranges::lower_bound(all, head, {}, &Bypass::tail);
      for (; next != all.end() && (*next)->tail == head; ++next) {
        enqueue_if_cheaper(static_cast<std::uint32_t>(next - all.begin()));
      }
    } else {
      const Vector<std::uint32_t>& all = updates_.by_head_;
      const VertexId tail = bypass(i).tail;
      const auto head = [this](std::uint32_t other) { return bypass(other).head; };
      auto next = std::ranges::lower_bound(all, tail, {}, head);
      for (; next != all.end() && head(*next) == tail; ++next) enqueue_if_cheaper(*next);
    }
  }

  const Updates& updates_;
  Side side_;
  Context& context_;
  Vector<double> hub_costs_;
  Vector<double> costs_;  // to the far end of each bypass
  Heap<Entry> queue_;
};

void Updates::extend(Side side, UpwardLabels& upward_labels, Context& context) const {
  if (!useful_.empty()) Extension(*this, side, context).run(upward_labels);
}

// Dijkstra's method over the hubs. A hub's feeders lead on to the hubs behind their tails.
void Updates::extend_back_within(double radius, UpwardLabels& upward_labels,
                                 Context& context) const {
  struct Entry {
    double cost;
    std::uint32_t hub;
    bool operator<(const Entry& other) const { return cost < other.cost; }
  };
  VertexMap<double> hub_costs(context.memory(), static_cast<std::uint32_t>(hub_ranks_.size()));
  Vector<double> tail_costs(listed_.size(), kInfinity, &context.memory());
  Heap<Entry> queue(context.memory());
  const auto offer = [&](std::uint32_t hub, double cost) {
    if (cost > radius) return;
    double& least = hub_costs.find_or_add(VertexId{hub}, kInfinity);
    if (cost < std::exchange(least, std::min(least, cost))) queue.push({cost, hub});
  };
  for (const UpwardLabel& label : upward_labels) {
    const auto found = hub_positions_.find(label.rank);
    if (found != hub_positions_.end()) offer(found->second, label.cost);
  }
  while (!queue.empty()) {
    const Entry entry = queue.top();
    queue.pop();
    if (entry.cost > hub_costs[hub_costs.find(VertexId{entry.hub})]) continue;
    upward_labels.push_back({entry.cost, hub_ranks_[entry.hub]});
    if (entry.hub >= feeders_.size()) continue;
    context.poll(feeders_[entry.hub].size() + 1);
    for (const Feeder& feeder : feeders_[entry.hub]) {
      const double cost = entry.cost + feeder.cost;
      if (cost > radius || cost >= tail_costs[feeder.bypass]) continue;
      tail_costs[feeder.bypass] = cost;
      const Bypass* bypass = listed_[feeder.bypass];
      if (bypass == nullptr) continue;
      const Vector<Hub>& behind = bypass->hubs[static_cast<std::size_t>(Side::kBackward)];
      context.poll(behind.size());
      for (const Hub& hub : behind) offer(hub.rank, cost + hub.cost);
    }
  }
}

}  // namespace pg_paths::search
