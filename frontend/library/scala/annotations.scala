package scala

// Only `@inline` means something to verification. The others are hints for scalac.
@primitive("syntax") final class inline
@primitive("syntax") final class noinline
@primitive("syntax") final class unchecked
@primitive("syntax") final class deprecated
@primitive("syntax") final class specialized
@primitive("syntax") final class transient
@primitive("syntax") final class main
@primitive("syntax") final class volatile
@primitive("syntax") final class native
@primitive("syntax") final class throws[T]
@primitive("syntax") final class SerialVersionUID
