package scala

object sys {
  @primitive("error") def error[T](message: String): T
}
