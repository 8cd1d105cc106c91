#include "store/upkeep/jobs.h"

#include "base/error.h"
#include "store/upkeep/renewal.h"

namespace pg_paths::store {

std::string describe_job(const Job& job) {
  switch (job.kind) {
    case JobKind::kRenewImage:
      return "renewing the image of graph " + in_quotes(job.graph);
  }
  return {};
}

std::chrono::milliseconds run_job(const Job& job) {
  switch (job.kind) {
    case JobKind::kRenewImage:
      return renew_image(job.graph);
  }
  return {};
}

}  // namespace pg_paths::store
