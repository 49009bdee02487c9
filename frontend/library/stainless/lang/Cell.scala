package stainless.lang

import stainless.annotation._

/** A mutable box. `swap` exchanges the contents of two cells without creating an alias. */
case class Cell[@mutable T](var v: T)
