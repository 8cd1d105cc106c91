#include "search/methods/listing/merged_pairs.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "search/core/costs.h"
#include "search/core/measure.h"

namespace pg_paths::search {
namespace {

class MergedPairs final : public PathIterator {
 public:
  MergedPairs(const Request& request, SearchPairs find, Context& context)
      : request_(request), find_(std::move(find)), context_(context), heap_(&context.memory()) {
    Request least = request;
    least.selector = Selector::kCheapest;
    least.count = 1;
    least.costs_only = true;
    const std::unique_ptr<PathIterator> costs = find_(least);
    while (const Path* path = costs->next()) {
      push({value_of(*path), path->source, path->target, nullptr, nullptr});
    }
  }

  const Path* next() override {
    const bool counts_paths = request_.selector == Selector::kCheapest;
    if (counts_paths && counted_ == request_.count) return nullptr;
    if (given_) advance(*std::exchange(given_, std::nullopt));
    while (!heap_.empty()) {
      context_.poll();
      std::pop_heap(heap_.begin(), heap_.end(), comes_later);
      PairPaths first = std::move(heap_.back());
      heap_.pop_back();
      const bool is_counted =
          counts_paths || counted_ == 0 || !values_tie(request_.measure, first.value, last_value_);
      if (is_counted && counted_ == request_.count) break;
      if (first.head == nullptr) {
        advance(std::move(first));
        continue;
      }
      if (is_counted) {
        ++counted_;
        last_value_ = first.value;
      }
      return given_.emplace(std::move(first)).head;
    }
    heap_.clear();
    return nullptr;
  }

 private:
  struct PairPaths {
    double value;  // of its next path
    graph::VertexId source;
    graph::VertexId target;
    std::unique_ptr<PathIterator> paths;  // null, like `head`, until its search has started
    const Path* head;
  };

  // Among ties, a search that has started goes first.
  static bool comes_later(const PairPaths& one, const PairPaths& other) {
    return std::pair(one.value, one.head == nullptr) >
           std::pair(other.value, other.head == nullptr);
  }

  double value_of(const Path& path) const {
    return std::isnan(path.cost) ? empty_value(request_.measure)
                                 : reported_cost(request_.measure, path.cost);
  }

  void push(PairPaths pair) {
    context_.poll();
    heap_.push_back(std::move(pair));
    std::push_heap(heap_.begin(), heap_.end(), comes_later);
  }

  void advance(PairPaths pair) {
    if (!pair.paths) {
      Request own = request_;
      own.sources = std::span(&pair.source, 1);
      own.targets = std::span(&pair.target, 1);
      pair.paths = find_(own);
    }
    pair.head = pair.paths->next();
    if (pair.head == nullptr) return;
    pair.value = value_of(*pair.head);
    push(std::move(pair));
  }

  Request request_;  // its ends are valid only in the constructor
  SearchPairs find_;
  Context& context_;
  std::pmr::vector<PairPaths> heap_;
  std::optional<PairPaths> given_;  // whose head the caller holds
  std::uint64_t counted_ = 0;       // paths, or groups of them
  double last_value_ = 0;
};

}  // namespace

std::unique_ptr<PathIterator> merge_pairs(const Request& request, SearchPairs find,
                                          Context& context) {
  return std::make_unique<MergedPairs>(request, std::move(find), context);
}

}  // namespace pg_paths::search
