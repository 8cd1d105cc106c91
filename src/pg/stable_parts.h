#pragma once

// The server evaluates a policy such as `tenant = current_setting('app.tenant')::int` whole for
// each row of a scan, and most of the time goes on the part that reads no row. Here each such part
// becomes a parameter, which is evaluated when a row first needs it. STABLE allows that.

#include "pg/server.h"

extern "C" {
#include "nodes/params.h"
#include "nodes/plannodes.h"
}

namespace pg_paths::pg {

// Changes the conditions of a plan that has no parameters, and returns the parts taken out.
List* take_out_stable_parts(PlannedStmt* plan);

// The parameters for one run of that plan, in the current memory context.
ParamListInfo bind_stable_parts(const List* parts);

}  // namespace pg_paths::pg
