#pragma once

// The syntax tree of both query languages.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/letter_case.h"

namespace pg_paths::lang {

// Each comment lists the children. `?` marks an optional one, `*` any number, and `expr` a node of
// any expression kind.
enum class Kind : std::uint8_t {
  // Clauses
  kExplain,  // Query
  kQuery,    // clause*, with Union and Next between the parts. In AQL also the list of its results
  kMatch,    // Optional?, Repeatable or Different?, Pattern*, Where?
  kWhere,    // expr. Also the FILTER clause
  kLet,      // Name, expr
  kFor,      // Name and expr in some order; or Name, Name?, expr? (the hops), Search
  kWith,     // Table*
  kOrder,    // SortKey*
  kSortKey,  // expr, Descending?, NullsFirst or NullsLast?
  kPage,     // Offset? and Limit?
  kOffset,   // expr
  kLimit,    // expr
  kReturn,   // Distinct?, Star?, Item*, GroupBy?, Order?, Page?
  kItem,     // expr, Name?
  kProjection,  // Cypher's WITH: as Return, and then Where?
  kGroupBy,     // expr*
  kSubquery,    // CALL: Optional?, Imports?, Query
  kImports,     // Star or Variable*
  kUnion,       // Name (UNION, EXCEPT or INTERSECT), All?
  kNext,
  kRepeatable,
  kDifferent,
  kDistinct,
  kStar,
  kDescending,
  kNullsFirst,
  kNullsLast,

  // Patterns
  kPattern,     // Name?, Selector?, a mode?, Groups?, then Vertex, Edge and Group in order
  kSelector,    // Any or All?, Shortest or Cheapest?, Count?, Function? (as in shortestPath())
  kVertex,      // Name?, Labels?, Object?, Where?
  kEdge,        // Left?, Name?, Labels?, Expansion?, Object?, Where?, Cost?, Right?, Quantifier?
  kGroup,       // Name?, a mode?, Vertex, Edge and Group in order, Where?, Quantifier?
  kLabels,      // a tree of Or, And, Not, Name and Star
  kCost,        // expr
  kQuantifier,  // Star, Plus or Optional; or Count; or Lower?, Upper?
  kExpansion,   // a method?, Count or Lower? and Upper?, Limit?, Object?, Weight?, Name?, Lambda?
  kWeight,      // Lambda
  kLambda,      // two to four Names, expr
  kCount,       // expr
  kLower,       // expr
  kUpper,       // expr
  kAny,
  kAll,
  kNone,
  kSingle,
  kFunction,
  kShortest,
  kCheapest,
  kGroups,
  kWalk,
  kTrail,
  kSimple,
  kAcyclic,
  kLeft,
  kRight,
  kPlus,
  kOptional,

  // Path statements
  kSearch,   // a direction, a method, expr, expr?, Graph or Table*, Prune?, Options?
  kPrune,    // Name?, expr
  kGraph,    // expr
  kTable,    // a direction?, then Name, Name? or Parameter
  kOptions,  // Object
  kOutbound,
  kInbound,  // the third direction is Any
  kShortestPath,
  kAllShortestPaths,
  kKShortestPaths,
  kKPaths,
  kTraversal,

  // AQL's grouping and array operators
  kCollect,    // Let* (the keys), Aggregate*, Into or CountInto?, Options?
  kAggregate,  // Name, expr
  kInto,       // Name, then expr or Keep?
  kKeep,       // Variable*
  kCountInto,  // Name
  kFlatten,    // expr
  kSome,       // expr, then All, Any, None, AtLeast or Count?, Where?
  kAtLeast,    // expr

  // Leaves with text
  kName,
  kVariable,
  kParameter,
  kString,
  kNumber,

  // Other expressions
  kNull,
  kTrue,
  kFalse,
  kElement,        // the element at hand of the enclosing Map or Quantified
  kList,           // expr*
  kObject,         // Field*
  kField,          // Name or expr, expr; or a Variable alone, which is its own key
  kProperty,       // expr, Name
  kIndex,          // expr, expr or Slice
  kSlice,          // expr?, Upper?
  kCall,           // Name, Distinct?, Star or expr*
  kCase,           // expr?, When*, Else?
  kWhen,           // expr*, expr. After a subject, also comparisons as in a Chain
  kElse,           // expr
  kChoice,         // expr, expr?, expr: the ternary operator
  kMap,            // Name?, expr, Where?, Item*: each Item maps the results of the one before
  kQuantified,     // All, Any or None, Name? and expr in some order, then the condition
  kReduce,         // Name, expr, Name, expr (the list), expr
  kAllReduce,      // likewise, and then a condition on each result
  kMapProjection,  // expr, then Field, Variable, Name (a property) and Star in any order
  kExists,         // Query
  kCounted,        // Query
  kCollected,      // Query
  kValueOf,        // Query
  kPatternTest,    // Pattern, as an expression
  kPatternMap,     // Match, expr
  kPrefixTest,   // Variable (a path), Lambda, Weight?: the lambda holds after each step of the path
  kSubPathTest,  // a mode, Variable (a path), two Lists of edge variables: before, and in the part
  kChain,        // a comparison, and more whose only child is their right operand
  kCast,         // expr, Name
  kHasLabels,    // expr, Labels. Without Labels: whether it is of the tables that it passes for
  kIsNull,       // expr
  kNot,          // expr
  kNegate,       // expr
  kPositive,     // expr
  // All of the rest: expr, expr
  kOr,
  kXor,
  kAnd,
  kEqual,
  kNotEqual,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kIsDistinct,
  kIn,
  kLike,
  kMatches,
  kStartsWith,
  kEndsWith,
  kContains,
  kRange,
  kConcatenate,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kModulo,
  kPower,
};

struct Node {
  Kind kind;
  std::string text;       // of a leaf, without quotes or escapes
  std::size_t begin = 0;  // the bytes of the query that it spans
  std::size_t end = 0;
  std::size_t height = 1;
  std::vector<Node> children;

  const Node& operator[](std::size_t position) const { return children.at(position); }

  // The first child of a kind, or null.
  const Node* find(Kind wanted) const {
    for (const Node& child : children) {
      if (child.kind == wanted) return &child;
    }
    return nullptr;
  }

  bool has(Kind wanted) const { return find(wanted) != nullptr; }
};

}  // namespace pg_paths::lang
