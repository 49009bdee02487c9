package scala

// Verified code may define exceptions, but must never reach a `throw`.
abstract class Throwable
abstract class Exception extends Throwable
abstract class RuntimeException extends Exception
