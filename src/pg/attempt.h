#pragma once

#include <functional>

namespace pg_paths::pg {

// Whether attempt() can be called now, as it cannot during a parallel query.
bool can_attempt();

// Runs `work` in a subtransaction. False, with that rolled back, if it failed in a way that the
// values at hand could have caused, such as a division by zero. A cancel and the like are thrown.
bool attempt(const std::function<void()>& work);

// The same, where `is_expected` tells by the SQLSTATE which errors are not to be thrown.
bool attempt(const std::function<void()>& work, bool (*is_expected)(int state));

// For work that the statement could do without. It also fails once it has used half of the time
// that the statement's timeouts leave, and where no attempt can be made.
bool attempt_in_spare_time(const std::function<void()>& work);

}  // namespace pg_paths::pg
