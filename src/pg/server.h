#pragma once

// The first server header of every file that has any. Others follow in an extern "C" block.

extern "C" {
#include "postgres.h"

#include "fmgr.h"
}

// The server's replacements for these would rename the members of namespace std.
#undef fprintf
#undef printf
#undef snprintf
#undef sprintf
#undef strerror
#undef vfprintf
#undef vprintf
#undef vsnprintf
#undef vsprintf

// Before version 16 this is empty on Unix, which would hide the entry points too.
#undef PGDLLEXPORT
#define PGDLLEXPORT __attribute__((visibility("default")))
