// expect: valid
// `derives` adds a given to the companion, which only for `CanEqual` changes no result.
object Program {
  sealed trait Show[T]
  object Show { def derived[T]: Show[T] = new Show[T] {} }
  case class Point(x: Int) derives CanEqual
}
