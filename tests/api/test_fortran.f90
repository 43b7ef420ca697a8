! limen/limen.f90, as a host program uses it.
module fortran_host
   use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
   use, intrinsic :: iso_fortran_env, only: dp => real64, int64
   use limen
   implicit none

   type :: tally
      integer(int64) :: points = 0, gradients = 0, expected_calls = 0
      character(16) :: method = '', mood = ''
   end type

   type(limen_problem) :: problem
   type(limen_result) :: result
   type(tally), target :: seen
   integer :: passed = 0, failed = 0

contains

   subroutine expect(condition, what)
      logical, intent(in) :: condition
      character(*), intent(in) :: what

      if (condition) then
         passed = passed + 1
      else
         failed = failed + 1
         print '(4a)', 'FAILED: ', what, '; ', result%message()
      end if
   end subroutine

   subroutine expect_beta(beta, what)
      real(dp), intent(in) :: beta
      character(*), intent(in) :: what

      call problem%run(result)
      call expect(abs(result%beta() - beta) < 1e-6_dp, what)
   end subroutine

   recursive subroutine difference(x, y, points)
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(inout) :: y(:, :)
      type(limen_points), intent(inout) :: points

      y(1, :) = x(1, :) + x(2, :)
      y(2, :) = x(1, :) - x(2, :)
      if (.not. associated(points%context)) return
      select type (state => points%context)
       type is (tally)
         state%points = state%points + size(x, 2)
         if (state%mood == 'fail') call points%fail(size(x, 2), 'no convergence')
         if (state%mood == 'abort') call points%abort('no licence')
      end select
   end subroutine

   subroutine slopes(x, y, dy_dx, points)
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(inout) :: y(:, :), dy_dx(:, :, :)
      type(limen_points), intent(inout) :: points

      call difference(x, y, points)
      dy_dx = spread(reshape([1, 1, 1, -1], [2, 2]), 3, size(x, 2))
      seen%gradients = seen%gradients + 1
   end subroutine

   subroutine cancel_on_progress(progress)
      type(limen_progress), intent(in) :: progress

      select type (state => progress%context)
       type is (tally)
         state%method = progress%method
         state%expected_calls = progress%expected_calls
      end select
      call problem%cancel()
   end subroutine

   ! beta = 6 / sqrt(4 + 1 - 2 * 0.25 * 2) = 3
   subroutine build(context, gradient, reentrant)
      class(*), target, optional :: context
      procedure(limen_gradient_routine), optional :: gradient
      logical, intent(in), optional :: reentrant

      seen = tally()
      call problem%create()
      call problem%add_constant('shift   ', 0.0_dp)
      call problem%add_variable('R', 'normal', 10.0_dp, 2.0_dp)
      call problem%add_json('load', '{"dist": "normal", "mean": 4, "cov": 0.25}', 'variables')
      call problem%add_json('title', '"Tie"')
      call problem%add_correlation('R', 'load', 0.25_dp)
      call problem%add_callback('m', ['R   ', 'load'], ['total ', 'margin'], difference, context, &
                                gradient, reentrant)
      call problem%add_limit_state('g', 'm.margin - shift')
      call problem%set_option('method', 'form')
   end subroutine

   subroutine a_built_problem_runs()
      call build(seen)
      call expect_beta(3.0_dp, 'beta')
      call problem%destroy()
      call expect(result%status() == LIMEN_OK, 'status')
      call expect(abs(result%pf()/1.3498980316301e-3_dp - 1) < 1e-5_dp, 'pf')
      call expect(result%calls() == seen%points, 'calls')
      call expect(abs(result%number('/limit_states/g/design_point/x/R') - 4.75_dp) < 1e-5_dp, 'x')
      call expect(ieee_is_nan(result%number('/absent')), 'an absent number')
      call expect(result%string('/title') == 'Tie', 'a text')
      call expect(len(result%string('/absent')) == 0, 'an absent text')
      call expect(result%key_count('/limit_states/g/alpha') == 2, 'key_count')
      call expect(result%key('/limit_states/g/alpha', 2) == 'load', 'key')
      call expect(len(result%key('/limit_states', 0)) == 0, 'a key before the first')
      call expect(index(result%json(), '"'//limen_version()//'"') > 0, 'json and version')
      call expect(index(result%summary(), '3.0000') > 0, 'summary')
   end subroutine

   subroutine constants_and_options_are_set_and_taken_back()
      call build(reentrant=.true.)
      call problem%set_constant('shift', -1.0_dp/3)
      call expect_beta(19.0_dp/6, 'a real constant')
      call problem%set_constant('shift', '1 + 1')
      call expect_beta(2.0_dp, 'an expression')
      call problem%set_constant('shift')
      call problem%set_option('cov', 0.1_dp)
      call expect_beta(3.0_dp, 'a constant taken back')
      call expect(result%warning_count() == 1, 'warning_count')
      call expect(index(result%warning(1), 'cov has no effect') > 0, 'warning')
      call problem%set_option('cov')
      call problem%set_option('method', 'mc')
      call problem%set_option('samples', 200000)
      call problem%set_option('jobs', 4)
      call problem%run(result)
      call expect(result%calls() == 200000, 'an integer option')
      call expect(abs(result%pf() - 1.35e-3_dp) < 4*sqrt(1.35e-3_dp/200000), 'sampling in threads')
   end subroutine

   subroutine a_gradient_is_used()
      call build(gradient=slopes)
      call expect_beta(3.0_dp, 'beta by gradients')
      call expect(seen%gradients > 0, 'the gradient is called')
   end subroutine

   subroutine a_callback_fails_a_point_or_the_run()
      integer :: status

      call build(seen)
      call problem%add_json('on_error', '"safe"')
      call problem%set_option('method', 'mc')
      call problem%set_option('samples', 100)
      seen%mood = 'fail'
      call problem%run(result, status)
      call expect(status == LIMEN_OK, 'on_error lets a point fail')
      call expect(result%number('/failed_calls') >= 1, 'failed_calls')
      call expect(index(result%json(), 'no convergence') > 0, 'the reason of a point')
      seen%mood = 'abort'
      call problem%run(result, status)
      call expect(status == LIMEN_MODEL_FAILED, 'abort')
      call expect(index(result%message(), 'no licence') > 0, 'the reason of an abort')
   end subroutine

   subroutine progress_is_reported_and_cancels()
      integer :: status

      call build()
      call problem%set_option('method', 'mc')
      call problem%set_option('samples', 1e14_dp)
      call problem%set_progress(cancel_on_progress, seen)
      call problem%run(result, status)
      call expect(limen_status_name(status) == 'interrupted', 'cancel')
      call expect(seen%expected_calls == 10_int64**14 .and. seen%method /= '', 'progress')
      call problem%set_progress(status=status)
      call expect(status == LIMEN_OK, 'no more progress')
   end subroutine

   subroutine a_bad_call_is_remembered()
      integer :: status

      call problem%destroy()
      call problem%run(result, status)
      call expect(status == LIMEN_INVALID, 'a problem that was not created')
      call build()
      call problem%load_file('absent.json', status)
      call expect(status == LIMEN_INVALID, 'status of a bad call')
      call expect(len(problem%message()) > 0, 'message')
      call problem%check(result, status)
      call expect(status == LIMEN_INVALID, 'it fails the check')
      call problem%clear_error()
      call problem%check(result)
      call expect(abs(result%number('/at_means/limit_states/g') - 6) < 1e-12_dp, 'check')
   end subroutine

   subroutine fields_are_written()
      integer :: status

      call problem%create()
      call problem%add_json('E', '{"dist": "normal", "mean": 1, "std": 1, "cells": 4, "size": 4,'// &
                            '"theta": 2}', 'fields')
      call execute_command_line('rm -rf fortran_fields')
      call problem%write_fields('fortran_fields', result, status)
      call expect(status == LIMEN_OK, 'write_fields')
      call execute_command_line('test -s fortran_fields/E*.csv', exitstat=status)
      call expect(status == 0, 'the table of a field')
   end subroutine

   subroutine studies_and_plugins_are_found(samples)
      character(*), intent(in) :: samples
      integer :: status
      logical :: written

      call problem%create()
      call problem%load_file(samples//'/beam_flexure.json')
      call problem%run(result)
      call expect(abs(result%beta() - 3.3879_dp) < 5e-5_dp, 'a study with a plug-in')
      call execute_command_line('rm -rf fortran_result')
      call result%write('fortran_result', status)
      inquire (file='fortran_result/result.json', exist=written)
      call expect(status == 0 .and. written, 'write')
      call problem%verify_plugin('nbr6118_flexure', result, status=status)
      call expect(status == LIMEN_OK, 'verify_plugin')

      call problem%create()
      call problem%load_text('{"variables": {"u": {"dist": "normal", "mean": 0, "std": 1}},'// &
                             '"models": {"m": {"plugin": "./absent"}}}', samples)
      call problem%run(result)
      call expect(index(result%message(), 'samples/') > 0, 'the folder of a text')

      call limen_plugin_list(result)
      call expect(index(result%json(), 'nbr6118_flexure') > 0, 'limen_plugin_list')
      call limen_plugin_describe('beam_deflection', result, status=status)
      call expect(status == LIMEN_OK, 'limen_plugin_describe')
      call limen_plugin_describe('beam_deflection', result, '{"a": 1}', status)
      call expect(status == LIMEN_INVALID, 'a config that is refused')
   end subroutine

end module

program test_fortran
   use fortran_host
   implicit none
   character(4096) :: samples

   call get_command_argument(1, samples)
   call a_built_problem_runs()
   call constants_and_options_are_set_and_taken_back()
   call a_gradient_is_used()
   call a_callback_fails_a_point_or_the_run()
   call progress_is_reported_and_cancels()
   call a_bad_call_is_remembered()
   call fields_are_written()
   call studies_and_plugins_are_found(trim(samples))
   call result%destroy()
   call problem%destroy()
   print '(i0, a, i0, a)', passed, ' passed, ', failed, ' failed'
   if (failed > 0) error stop 1
end program
