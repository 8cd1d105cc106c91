#include "store/tracking/moment.h"

#include <algorithm>

extern "C" {
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

Moment Moment::now(const std::vector<Oid>& relations) {
  Snapshot snapshot = GetActiveSnapshot();
  Moment moment;
  moment.commits = CommitSet::of(snapshot);
  moment.xid = own_xid();
  if (moment.xid == 0) return moment;
  moment.command = snapshot->curcid;
  moment.rollbacks = rollback_count();
  moment.truncations = truncation_count();
  for (const Oid relation : relations) moment.marks.push_back(write_mark(relation, moment.command));
  return moment;
}

bool Moment::has_own_writes() const {
  return std::any_of(marks.begin(), marks.end(),
                     [](const WriteMark& mark) { return mark.total > 0; });
}

bool append_own_changes(const std::vector<Oid>& relations, const Moment& from, const Moment& to,
                        std::vector<RowChange>& changes) {
  const bool continues = from.xid == to.xid && from.command <= to.command;
  for (std::size_t i = 0; i < to.marks.size(); ++i) {
    std::uint64_t first = 0;
    if (continues) {
      const std::optional<std::uint64_t> undone = first_undone_write(relations[i], from.rollbacks);
      if (!undone && from.command == to.command && from.marks[i] == to.marks[i]) continue;
      first = std::min(from.marks[i].settled, undone.value_or(from.marks[i].settled));
    }
    if (!append_own_writes(relations[i], first, changes)) return false;
  }
  return true;
}

}  // namespace pg_paths::store
