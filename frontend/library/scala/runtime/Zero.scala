package scala.runtime

/** What a new array of a primitive type is filled with. For any other type that is `null`, so there is none. */
final class Zero[T] private (val value: T)

object Zero {
  implicit def ofBoolean: Zero[Boolean] = new Zero[Boolean](false)
  implicit def ofByte: Zero[Byte] = new Zero[Byte](0)
  implicit def ofChar: Zero[Char] = new Zero[Char](0)
  implicit def ofShort: Zero[Short] = new Zero[Short](0)
  implicit def ofInt: Zero[Int] = new Zero[Int](0)
  implicit def ofLong: Zero[Long] = new Zero[Long](0)
  implicit def ofFloat: Zero[Float] = new Zero[Float](0)
  implicit def ofDouble: Zero[Double] = new Zero[Double](0)
}
