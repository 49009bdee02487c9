package scala.annotation

final class tailrec
final class nowarn
final class switch
final class unused
final class targetName
final class implicitNotFound
final class static
final class threadUnsafe
final class experimental

abstract class Annotation
abstract class StaticAnnotation extends Annotation
