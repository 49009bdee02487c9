package scala.math

export scala.{Numeric, Ordered, Ordering}
