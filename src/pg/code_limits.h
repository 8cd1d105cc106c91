#pragma once

// Limits on what code may do until the end of a scope. The server itself enforces them, through its
// hook for access to objects, so they hold for whatever it may decide to run.

namespace pg_paths::pg {

// Called once, when the library is loaded.
void install_code_limits();

// Nothing is written, also not by a volatile function, and no definition changes. So a tree that
// has been analysed still fits its tables.
class ReadOnlyScope {
 public:
  ReadOnlyScope();
  ReadOnlyScope(const ReadOnlyScope&) = delete;
  ReadOnlyScope& operator=(const ReadOnlyScope&) = delete;
  ~ReadOnlyScope();

 private:
  bool was_read_only_;
};

// No expression starts that calls a function which is not built in. That includes the checks of a
// domain, which the mere parsing of a literal can run. The error is one of a missing privilege.
class BuiltInScope {
 public:
  explicit BuiltInScope(bool applies = true);
  BuiltInScope(const BuiltInScope&) = delete;
  BuiltInScope& operator=(const BuiltInScope&) = delete;
  ~BuiltInScope();

 private:
  int depth_;
};

}  // namespace pg_paths::pg
