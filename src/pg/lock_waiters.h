#pragma once

namespace pg_paths::pg {

// Whether another process waits for any lock that this one holds. It is for the handler of a timer,
// so it allocates nothing, never waits, and says no at a moment when it cannot look.
bool is_in_someones_way();

}  // namespace pg_paths::pg
