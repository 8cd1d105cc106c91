EXTENSION = pg_paths
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(EXTENSION).control)

MODULE_big = pg_paths
SOURCES := $(sort $(shell find src -name '*.cpp'))
# The sources are compiled in groups, in a third of the time. UNITY=no takes each by itself.
ifneq ($(UNITY),no)
SOURCES := $(shell bash scripts/group-sources --write .units $(SOURCES))
endif
OBJS := $(SOURCES:.cpp=.o)
# The core knows nothing of the server.
CORE_OBJS := $(filter $(foreach folder,base graph lang search,src/$(folder)/% .units/src/$(folder)/%),$(OBJS))
SERVER_OBJS := $(filter-out $(CORE_OBJS),$(OBJS))
CREATE_SQL = sql/$(EXTENSION)--$(EXTVERSION).sql
UPDATE_SQL = $(patsubst sql/update/%.sql,sql/$(EXTENSION)--%--$(EXTVERSION).sql,$(wildcard sql/update/*.sql))
DATA_built = $(CREATE_SQL) $(UPDATE_SQL)
# Older versions can still be created, to restore their dumps with every grant.
DATA = $(filter-out %--$(EXTVERSION).sql,$(wildcard sql/released/*.sql))

test_names = $(sort $(basename $(notdir $(wildcard $(1)/*.out))))
TEST_OPTS = --load-extension=$(EXTENSION) --encoding=UTF8 --no-locale
REGRESS = $(call test_names,expected)
REGRESS_OPTS = $(TEST_OPTS)
ISOLATION = $(call test_names,test/isolation/expected)
ISOLATION_OPTS = $(TEST_OPTS) --inputdir=test/isolation

# ASSERTIONS=yes checks the invariants of src/base/assertion.h, which takes time.
PG_CPPFLAGS = -Isrc -isystem $(includedir_server) $(if $(filter yes,$(ASSERTIONS)),-DPG_PATHS_ASSERTIONS)
# Debugging information would be most of the library, so it takes PROFILE=-g.
PG_CXXFLAGS = -std=c++20 -Wall -Wextra -fvisibility=hidden -fvisibility-inlines-hidden -MMD -MP \
	$(if $(WERROR),-Werror) $(if $(filter -g%,$(PROFILE)),,-g0) $(PROFILE)
SHLIB_LINK = -lstdc++ -lm -Wl,--version-script=src/exports.map
EXTRA_CLEAN = $(OBJS:.o=.d) .build-flags .precompiled .units

PG_CONFIG ?= pg_config
override with_llvm = no
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# The folder is a prerequisite so that removing a part counts as a change.
$(DATA_built): $(wildcard sql/install/*.sql) sql/install src/api/search_options.inc scripts/make-sql
$(CREATE_SQL):
	bash scripts/make-sql > $@
$(UPDATE_SQL): sql/$(EXTENSION)--%--$(EXTVERSION).sql: sql/update/%.sql
	bash scripts/make-sql $* > $@

# Objects compiled for another server, or with other flags, are out of date.
BUILD_FLAGS := $(VERSION) $(CXX) $(filter-out -Werror -g0,$(CXXFLAGS)) $(CPPFLAGS)$(if $(filter no,$(UNITY)),, unity)
.build-flags: FORCE
	@echo '$(BUILD_FLAGS)' | cmp -s - $@ || echo '$(BUILD_FLAGS)' > $@
$(OBJS): .build-flags
$(shlib): src/exports.map

# Most of a file's compile time would go on its headers. PRECOMPILE=no does without, and so finds a
# missing #include.
ifneq ($(PRECOMPILE),no)
$(CORE_OBJS): %.o: %.cpp .precompiled/base/standard_headers.h.gch
	$(COMPILE.cc) -include .precompiled/base/standard_headers.h -fpch-preprocess -o $@ $<
$(SERVER_OBJS): %.o: %.cpp .precompiled/pg/server_headers.h.gch
	$(COMPILE.cc) -include .precompiled/pg/server_headers.h -fpch-preprocess -o $@ $<
endif
.precompiled/%.gch: src/% src/base/standard_headers.h .build-flags
	@mkdir -p $(@D)
	@echo '#include "$*"' > $(@:.gch=)
	$(COMPILE.cc) -x c++-header -o $@ $(@:.gch=)
.precompiled/pg/server_headers.h.gch: src/pg/server.h

# The archive for PGXN, from the last commit.
DIST = build/$(EXTENSION)-$(EXTVERSION).zip
dist:
	mkdir -p $(dir $(DIST))
	git archive --prefix=$(EXTENSION)-$(EXTVERSION)/ -o $(DIST) HEAD

.PHONY: dist FORCE

-include $(OBJS:.o=.d)
