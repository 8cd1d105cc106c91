#pragma once

namespace pg_paths::pg {

// Makes check_interrupts() call this too. It must be quick, and throws to stop the work.
void set_interrupt_hook(void (*hook)());

}  // namespace pg_paths::pg
