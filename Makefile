EXTENSION = pg_paths
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(EXTENSION).control)

MODULE_big = pg_paths
OBJS = $(patsubst %.cpp,%.o,$(sort $(wildcard src/*/*.cpp src/*/*/*.cpp)))
DATA = $(wildcard sql/$(EXTENSION)--*--*.sql)
DATA_built = sql/$(EXTENSION)--$(EXTVERSION).sql

test_names = $(sort $(basename $(notdir $(wildcard $(1)/*.out))))
TEST_OPTS = --load-extension=$(EXTENSION) --encoding=UTF8 --no-locale
REGRESS = $(call test_names,expected)
REGRESS_OPTS = $(TEST_OPTS)
ISOLATION = $(call test_names,test/isolation/expected)
ISOLATION_OPTS = $(TEST_OPTS) --inputdir=test/isolation

PG_CPPFLAGS = -Isrc -isystem $(includedir_server)
PG_CXXFLAGS = -std=c++20 -Wall -Wextra -fvisibility=hidden -fvisibility-inlines-hidden -MMD -MP \
	$(if $(WERROR),-Werror) $(PROFILE)
SHLIB_LINK = -lstdc++ -lm -Wl,--version-script=src/exports.map
EXTRA_CLEAN = $(OBJS:.o=.d) .build-flags

PG_CONFIG ?= pg_config
override with_llvm = no
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# The folder is a prerequisite so that removing a part counts as a change.
$(DATA_built): $(sort $(wildcard sql/install/*.sql)) sql/install
	cat $(filter %.sql,$^) > $@

# Objects compiled for another server, or with other flags, are out of date.
BUILD_FLAGS := $(VERSION) $(CXX) $(filter-out -Werror -g0,$(CXXFLAGS)) $(CPPFLAGS)
.build-flags: FORCE
	@echo '$(BUILD_FLAGS)' | cmp -s - $@ || echo '$(BUILD_FLAGS)' > $@
$(OBJS): .build-flags
$(shlib): src/exports.map

# The archive for PGXN, from the last commit.
DIST = build/$(EXTENSION)-$(EXTVERSION).zip
dist:
	mkdir -p $(dir $(DIST))
	git archive --prefix=$(EXTENSION)-$(EXTVERSION)/ -o $(DIST) HEAD

.PHONY: dist FORCE

-include $(OBJS:.o=.d)
