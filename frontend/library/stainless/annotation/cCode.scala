package stainless.annotation

/** Directions for a translation to C. They mean nothing to verification. */
object cCode {
  final class function(code: String, headerIncludes: String, cIncludes: String)
  final class typedef(alias: String, include: String)
  final class `export`
  final class noMangling
  final class pack
  final class drop
  final class global
  final class globalUninitialized
  final class globalExternal
  final class static
  final class define
  final class volatile
  final class inline
}
