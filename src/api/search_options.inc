// The options of the search functions, in their order in SQL. A new one goes last, so that the
// others keep their positions. api/search_options.h and scripts/make-sql both read this list.

SEARCH_OPTION(direction, "text DEFAULT 'outbound'")
SEARCH_OPTION(weight, "text DEFAULT NULL")
SEARCH_OPTION(reverse_weight, "text DEFAULT NULL")
SEARCH_OPTION(default_weight, "float8 DEFAULT 1")
SEARCH_OPTION(min_hops, "bigint DEFAULT 0")
SEARCH_OPTION(max_hops, "bigint DEFAULT NULL")
SEARCH_OPTION(max_cost, "float8 DEFAULT NULL")
SEARCH_OPTION(edge_filter, "text DEFAULT NULL")
SEARCH_OPTION(vertex_filter, "text DEFAULT NULL")
SEARCH_OPTION(labels, "text[] DEFAULT NULL")
SEARCH_OPTION(mode, "text DEFAULT NULL")
SEARCH_OPTION(allow_negative, "boolean DEFAULT false")
SEARCH_OPTION(use_cache, "boolean DEFAULT true")
SEARCH_OPTION(measure, "text DEFAULT 'sum'")
SEARCH_OPTION(budget, "text DEFAULT NULL")
SEARCH_OPTION(max_budget, "float8 DEFAULT NULL")
