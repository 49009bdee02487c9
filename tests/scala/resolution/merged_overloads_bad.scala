// expect: rejected
// A type argument can give two overloads the same parameters.
object Program {
  abstract class Sink[T] {
    def put(item: T): Int = 1
    def put(item: String): Int = 2
  }
  case class Log() extends Sink[String] // error: two overloads of `put`
}
