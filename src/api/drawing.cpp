// The aggregate paths_to_dot.

#include <cmath>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/settings.h"
#include "search/core/costs.h"
#include "search/diagram.h"

extern "C" {
#include "utils/lsyscache.h"
}

namespace pg_paths::api {
namespace {

struct Drawing {
  Context context = pg::make_context();
  search::Diagram diagram{context};
};

void draw_path(search::Diagram& diagram, const pg::Elements& vertices, Oid vertex_type,
               const pg::Elements& edges, double cost) {
  for (std::size_t i = 0; i < vertices.values.size(); ++i) {
    pg::check_interrupts();
    if (vertices.nulls[i]) {
      throw Error(sqlstate::kNullValueNotAllowed, "vertices has a NULL element",
                  "Give each vertex a name.");
    }
    const std::string name = pg::output_text(vertices.values[i], vertex_type);
    if (i == 0) {
      diagram.start_path(name, cost);
    } else if (edges.values.empty() || edges.nulls[i - 1]) {
      diagram.add_step(std::nullopt, name);
    } else {
      diagram.add_step(pg::text_view(edges.values[i - 1]), name);
    }
  }
}

MemoryContext aggregate_context(FunctionCallInfo fcinfo) {
  MemoryContext context = nullptr;
  if (AggCheckCallContext(fcinfo, &context) == 0) {
    throw Error(sqlstate::kFeatureNotSupported, "this function is part of an aggregate",
                "Call paths_to_dot().");
  }
  return context;
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_draw_path) {
  MemoryContext context = aggregate_context(fcinfo);
  auto* drawing = PG_ARGISNULL(0) ? nullptr : reinterpret_cast<Drawing*>(PG_GETARG_POINTER(0));
  if (PG_ARGISNULL(1)) {
    fcinfo->isnull = drawing == nullptr;
    PG_RETURN_POINTER(drawing);
  }
  const pg::Elements vertices = pg::array_elements(PG_GETARG_DATUM(1));
  const pg::Elements edges =
      PG_ARGISNULL(2) ? pg::Elements{} : pg::array_elements(PG_GETARG_DATUM(2));
  if (!PG_ARGISNULL(2) && edges.values.size() + 1 != vertices.values.size()) {
    throw Error(sqlstate::kInvalidParameterValue,
                "a path of " + std::to_string(vertices.values.size()) + " vertices cannot have " +
                    std::to_string(edges.values.size()) + " edges",
                "Pass the vertices and edges of one path row, or NULL for the edges.");
  }
  const bool has_cost = !PG_ARGISNULL(3) && !std::isnan(PG_GETARG_FLOAT8(3));
  const Oid vertex_type =
      pg::call([&] { return get_base_element_type(get_fn_expr_argtype(fcinfo->flinfo, 1)); });
  if (drawing == nullptr) drawing = pg::give_to_context(context, std::make_unique<Drawing>());
  draw_path(drawing->diagram, vertices, vertex_type, edges,
            has_cost ? PG_GETARG_FLOAT8(3) : search::kInfinity);
  PG_RETURN_POINTER(drawing);
}

PG_PATHS_FUNCTION(pg_paths_finish_drawing) {
  aggregate_context(fcinfo);
  const std::pmr::string dot = reinterpret_cast<Drawing*>(PG_GETARG_POINTER(0))->diagram.dot();
  if (dot.size() > MaxAllocSize - VARHDRSZ) {
    throw Error(sqlstate::kProgramLimitExceeded, "the drawing is longer than a text can be",
                "Draw fewer paths.");
  }
  return pg::make_text(dot);
}

}  // namespace pg_paths::api
