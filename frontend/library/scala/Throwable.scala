package scala

// Verified code may define exceptions, but must never reach a `throw`.
abstract class Throwable
abstract class Exception(message: String = "") extends Throwable
abstract class RuntimeException(message: String = "") extends Exception
