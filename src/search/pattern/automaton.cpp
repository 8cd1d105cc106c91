#include "search/pattern/automaton.h"

#include <utility>

#include "base/error.h"

namespace pg_paths::search {

class Automaton::Builder {
 public:
  Builder(Automaton& automaton, const Pattern& pattern, std::uint32_t longest, Context& context)
      : automaton_(automaton), pattern_(pattern), longest_(longest), context_(context) {}

  void build() {
    Fragment whole = nothing();
    whole.lasts.push_back({kInitial, {}});
    if (!pattern_.nodes().empty()) append(whole, build(pattern_.root(), 0));
    Fragment exit = nothing();
    exit.firsts.push_back({kFinal, {}});
    connect(whole, exit);
  }

 private:
  static constexpr std::size_t kMaxSize = 500'000;
  static constexpr int kMaxDepth = 1000;

  // A state, and the tests between it and the fragment's border.
  struct Port {
    State state;
    Tests tests;
  };

  struct Fragment {
    Vector<Tests> empties;  // the ways through without a step
    Vector<Port> firsts;
    Vector<Port> lasts;
  };

  [[noreturn]] static void throw_too_large() {
    throw Error(sqlstate::kProgramLimitExceeded, "path pattern is too large",
                "Lower the bounds of its quantifiers, or leave the upper ones out.");
  }

  void grow(std::size_t size) {
    context_.poll(size);
    size_ += size;
    if (size_ > kMaxSize) throw_too_large();
  }

  Fragment nothing() {
    MemoryBudget* budget = &context_.memory();
    return {Vector<Tests>(budget), Vector<Port>(budget), Vector<Port>(budget)};
  }

  Fragment empty_path(Tests tests = {}) {
    Fragment fragment = nothing();
    fragment.empties.push_back(tests);
    return fragment;
  }

  Tests join(Tests a, Tests b) {
    grow(1);
    if (a.count == 0 || b.count == 0) return a.count == 0 ? b : a;
    grow(a.count + b.count);
    Vector<Leaf>& all = automaton_.tests_;
    const Tests joined{static_cast<std::uint32_t>(all.size()), a.count + b.count};
    for (const Tests part : {a, b}) {
      for (std::uint32_t i = 0; i < part.count; ++i) all.push_back(all[part.first + i]);
    }
    return joined;
  }

  void connect(const Fragment& before, const Fragment& after) {
    for (const Port& last : before.lasts) {
      for (const Port& first : after.firsts) {
        automaton_.transitions_.push_back({last.state, first.state, join(last.tests, first.tests)});
      }
    }
  }

  void append(Fragment& head, Fragment tail) {
    connect(head, tail);
    Vector<Tests> empties(&context_.memory());
    for (const Tests before : head.empties) {
      for (const Port& first : tail.firsts) {
        head.firsts.push_back({first.state, join(before, first.tests)});
      }
      for (const Tests after : tail.empties) empties.push_back(join(before, after));
    }
    for (const Tests after : tail.empties) {
      for (const Port& last : head.lasts) {
        tail.lasts.push_back({last.state, join(last.tests, after)});
      }
    }
    head.empties = std::move(empties);
    head.lasts = std::move(tail.lasts);
  }

  // The rounds that may be left out. None of them is empty.
  Fragment optional_rounds(const Pattern::Node& repeat, int depth) {
    Fragment rounds = empty_path();
    if (repeat.max && *repeat.max <= repeat.min) return rounds;
    Fragment round = build(repeat.parts.front(), depth);
    rounds.firsts = round.firsts;
    rounds.lasts = round.lasts;
    if (!repeat.max || *repeat.max - repeat.min >= longest_) {
      connect(round, round);
      return rounds;
    }
    for (std::uint32_t i = repeat.min + 1; i < *repeat.max; ++i) {
      Fragment next = build(repeat.parts.front(), depth);
      connect(round, next);
      rounds.lasts.insert(rounds.lasts.end(), next.lasts.begin(), next.lasts.end());
      round = std::move(next);
    }
    return rounds;
  }

  Fragment build(Pattern::Element element, int depth) {
    grow(1);
    if (++depth > kMaxDepth) throw_too_large();
    const Pattern::Node& node = pattern_.node(element);
    if (node.kind == Pattern::Kind::kStep) {
      const Port port{static_cast<State>(automaton_.states_.size()), {}};
      automaton_.states_.push_back({element, node.graph});
      Fragment step = nothing();
      step.firsts.push_back(port);
      step.lasts.push_back(port);
      return step;
    }
    if (node.kind == Pattern::Kind::kVertex) {
      automaton_.tests_.push_back({element, node.graph});
      return empty_path({static_cast<std::uint32_t>(automaton_.tests_.size() - 1), 1});
    }
    Fragment whole = empty_path();
    if (node.kind == Pattern::Kind::kSequence) {
      for (const Pattern::Element part : node.parts) append(whole, build(part, depth));
    } else {
      for (std::uint32_t i = 0; i < node.min; ++i) append(whole, build(node.parts.front(), depth));
      append(whole, optional_rounds(node, depth));
    }
    return whole;
  }

  Automaton& automaton_;
  const Pattern& pattern_;
  std::uint32_t longest_;
  Context& context_;
  std::size_t size_ = 0;
};

Automaton::Automaton(const Pattern& pattern, std::uint32_t longest, Context& context)
    : states_(kFinal + 1, &context.memory()),
      tests_(&context.memory()),
      transitions_(&context.memory()),
      by_state_(&context.memory()) {
  Builder(*this, pattern, longest, context).build();
  by_state_.resize(2 * states_.size());
  for (std::uint32_t number = 0; number < transitions_.size(); ++number) {
    context.poll();
    by_state_[2 * std::size_t{transitions_[number].from}].push_back(number);
    by_state_[2 * std::size_t{transitions_[number].to} + 1].push_back(number);
  }
}

}  // namespace pg_paths::search
