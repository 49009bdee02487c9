package scala.util

export scala.{Either, Left, Right}
