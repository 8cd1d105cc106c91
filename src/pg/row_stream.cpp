#include "pg/row_stream.h"

#include <array>
#include <cstring>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/memory_context.h"

extern "C" {
#include "access/htup_details.h"
}

namespace pg_paths::pg {
namespace {

// As heap_form_tuple() does, for a short row without NULLs whose values are whole. That saves a
// third of what a row costs. Null for any other, or if memory is out.
HeapTupleHeader form_plain_row(TupleDesc type, const Datum* values, const bool* nulls) {
  constexpr int kMostColumns = 8;
  constexpr std::size_t kMostBytes = 1024;
  constexpr std::size_t kHeaderSize = MAXALIGN(SizeofHeapTupleHeader);
  if (type->natts > kMostColumns) return nullptr;
  std::array<std::size_t, kMostColumns> starts;
  std::array<std::size_t, kMostColumns> sizes;
  std::size_t size = kHeaderSize;
  bool has_varlena = false;
  for (int i = 0; i < type->natts; ++i) {
    const FormData_pg_attribute& column = *TupleDescAttr(type, i);
    if (nulls[i] || column.attlen < -1) return nullptr;
    if (column.attlen == -1 && VARATT_IS_EXTENDED(DatumGetPointer(values[i]))) return nullptr;
    has_varlena |= column.attlen == -1;
    starts[i] = att_align_nominal(size, column.attalign);
    sizes[i] = column.attlen == -1 ? VARSIZE(DatumGetPointer(values[i])) : column.attlen;
    size = starts[i] + sizes[i];
  }
  if (size > kMostBytes) return nullptr;
  auto* bytes = static_cast<char*>(palloc_extended(size, MCXT_ALLOC_NO_OOM | MCXT_ALLOC_ZERO));
  if (bytes == nullptr) return nullptr;

  auto* row = reinterpret_cast<HeapTupleHeader>(bytes);
  HeapTupleHeaderSetDatumLength(row, size);
  HeapTupleHeaderSetTypeId(row, type->tdtypeid);
  HeapTupleHeaderSetTypMod(row, type->tdtypmod);
  ItemPointerSetInvalid(&row->t_ctid);
  HeapTupleHeaderSetNatts(row, type->natts);
  row->t_hoff = kHeaderSize;
  if (has_varlena) row->t_infomask = HEAP_HASVARWIDTH;
  for (int i = 0; i < type->natts; ++i) {
    if (TupleDescAttr(type, i)->attbyval) {
      store_att_byval(bytes + starts[i], values[i], static_cast<int>(sizes[i]));
    } else {
      std::memcpy(bytes + starts[i], DatumGetPointer(values[i]), sizes[i]);
    }
  }
  return row;
}

}  // namespace

Datum stream_rows(FunctionCallInfo fcinfo, OpenStream open) {
  if (SRF_IS_FIRSTCALL()) {
    FuncCallContext* started = call([&] { return SRF_FIRSTCALL_INIT(); });
    const MemoryContextScope scope(started->multi_call_memory_ctx);
    started->user_fctx = give_to_context(started->multi_call_memory_ctx, open(fcinfo));
  }
  FuncCallContext* state = SRF_PERCALL_SETUP();
  auto* stream = static_cast<RowStream*>(state->user_fctx);
  NullableDatum result{};
  if (stream != nullptr && stream->next(result)) {
    fcinfo->isnull = result.isnull;
    SRF_RETURN_NEXT(state, result.value);
  }
  SRF_RETURN_DONE(state);
}

TupleDesc result_row_type(FunctionCallInfo fcinfo) {
  TupleDesc type = nullptr;
  if (call([&] { return get_call_result_type(fcinfo, nullptr, &type); }) != TYPEFUNC_COMPOSITE) {
    throw Error(sqlstate::kFeatureNotSupported, "the columns of the result are not known",
                "Call the function in FROM, with a column list: AS t(name text, cost float8).");
  }
  return call([&] { return BlessTupleDesc(type); });
}

Datum make_row(TupleDesc type, Datum* values, bool* nulls) {
  if (HeapTupleHeader row = form_plain_row(type, values, nulls)) return PointerGetDatum(row);
  return call([&] { return HeapTupleGetDatum(heap_form_tuple(type, values, nulls)); });
}

}  // namespace pg_paths::pg
