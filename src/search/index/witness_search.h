#pragma once

#include <cstdint>
#include <span>

#include "base/array.h"
#include "base/context.h"
#include "search/index/remainder.h"

namespace pg_paths::search::hierarchy {

// Works out which shortcuts the removal of a vertex calls for. A passage through the vertex needs
// none if it has a witness: a way round the vertex that costs no more. Missing a witness adds a
// needless shortcut but does no other harm, so the searches are kept short. They correct labels in
// first-in, first-out order, which on such small areas is faster than keeping a heap.
class WitnessSearch {
 public:
  using Link = Remainder::Link;

  struct Passage {
    Link in;
    Link out;
  };

  WitnessSearch(const Remainder& remainder, Context& context);

  // Valid until the next call.
  std::span<const Passage> unwitnessed(std::uint32_t vertex);

  // How many links all searches so far have followed.
  std::uint64_t work() const { return work_; }

 private:
  struct Visit {
    double cost;
    std::uint32_t vertex;
  };

  struct Exit {
    Link link;
    double last_link;  // the least that a witness pays to enter the link's head
  };

  void list_exits(std::uint32_t vertex);
  double cheapest_link_into(std::uint32_t head, std::uint32_t avoided) const;
  bool is_witnessed(const Link& in, const Exit& exit) const {
    return costs_[exit.link.neighbour] <= in.cost + exit.link.cost;
  }
  std::size_t search(const Link& in);

  const Remainder& remainder_;
  Context& context_;
  Array<double> costs_;  // by vertex; infinite between searches
  Array<std::uint32_t> reached_;
  Array<Visit> queue_;
  Vector<Exit> exits_;
  Vector<Passage> passages_;
  std::uint64_t work_ = 0;
};

}  // namespace pg_paths::search::hierarchy
