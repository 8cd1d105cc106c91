#include "pg/resources.h"

#include <unordered_map>
#include <utility>

#include "pg/guard.h"
#include "pg/memory_context.h"

extern "C" {
#include "executor/executor.h"
}

namespace pg_paths::pg {

// Lives in the executor's memory. The server calls an expression context back only at a normal end.
class Resources::OfStatement {
 public:
  explicit OfStatement(EState* statement) : statement_(statement) { registry()[statement] = this; }
  OfStatement(const OfStatement&) = delete;
  OfStatement& operator=(const OfStatement&) = delete;
  ~OfStatement() { registry().erase(statement_); }

  static OfStatement& get(EState* statement) {
    if (const auto found = registry().find(statement); found != registry().end()) {
      return *found->second;
    }
    OfStatement* made =
        give_to_context(statement->es_query_cxt, std::make_unique<OfStatement>(statement));
    call([&] {
      RegisterExprContextCallback(CreateExprContext(statement), release_all, PointerGetDatum(made));
    });
    return *made;
  }

  std::shared_ptr<Resources> add() {
    std::erase_if(held_, [](const std::shared_ptr<Resources>& resources) {
      if (resources.use_count() > 1) return false;
      resources->release();
      return true;
    });
    const MemoryContextScope scope(statement_->es_query_cxt);
    held_.push_back(std::make_shared<Resources>());
    held_.back()->is_scoped_ = false;
    return held_.back();
  }

 private:
  static void release_all(Datum self) {
    entry([self] {
      for (const auto& resources : reinterpret_cast<OfStatement*>(DatumGetPointer(self))->held_) {
        resources->release();
      }
    });
  }

  static std::unordered_map<const EState*, OfStatement*>& registry() {
    static auto* const map = new std::unordered_map<const EState*, OfStatement*>();
    return *map;
  }

  EState* statement_;
  std::vector<std::shared_ptr<Resources>> held_;
};

Resources::Resources()
    : memory_(call([] {
        return AllocSetContextCreate(CurrentMemoryContext, "pg_paths rows", ALLOCSET_DEFAULT_SIZES);
      })) {}

Resources::~Resources() {
  if (!is_scoped_ || ServerError::is_in_flight()) return;
  try {
    release();
  } catch (const std::exception&) {
    // The end of the transaction gives back what is left, with a warning.
  }
}

std::shared_ptr<Resources> Resources::for_statement(EState* statement) {
  return OfStatement::get(statement).add();
}

void Resources::release() {
  while (!steps_.empty()) {
    const std::function<void()> step = std::move(steps_.back());
    steps_.pop_back();
    call([&] { step(); });
  }
  if (memory_ != nullptr) MemoryContextDelete(std::exchange(memory_, nullptr));
}

EState* statement_of(FunctionCallInfo call) {
  if (call == nullptr || call->resultinfo == nullptr || !IsA(call->resultinfo, ReturnSetInfo)) {
    return nullptr;
  }
  return reinterpret_cast<ReturnSetInfo*>(call->resultinfo)->econtext->ecxt_estate;
}

}  // namespace pg_paths::pg
