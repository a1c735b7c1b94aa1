# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# The helpers of the programs that s2p prints. They do in Perl what src/exec does in C.
#
# A line "#@ NAME" starts a section, which is included if the program uses NAME. A line that ends
# in "#? NAME" is included only if the program uses NAME, and one that ends in "#? !NAME" only if
# it does not. Names in capitals stand for options.
#@ read_line
use strict;
use warnings;
no warnings qw(uninitialized regexp); #? !watch_regex
no warnings 'uninitialized'; #? watch_regex
use utf8; #? UTF8
use feature 'unicode_strings'; #? UTF8
no warnings 'utf8'; #? UTF8

$/ = "\n"; #? !NUL_LINES
$/ = "\0"; #? NUL_LINES
binmode $_ for \*STDIN, \*STDOUT, \*STDERR;

# The pattern space is $_.
my $terminated = 1;    # whether it is written with a delimiter after it
my ($hold, $hold_terminated) = ('', 1); #? hold
my $replaced = 0;      # what t and T test #? replaced
my $last_regex;        # what the empty regex stands for #? last_regex
my @queue;             # output that waits for the next line to be read #? queue
my @ranges;            # for each: 0 before it, 1 within it, 2 after it #? ranges
my @range_ends; #? range_ends
my %line_files;        # the files of R #? line_files
my @operands = @ARGV ? @ARGV : ('-');
my ($input, $file_name, $line_number, $status) = (undef, '-', 0, 0);
my $stdout = { name => 'stdout', handle => \*STDOUT };
my @outputs = ($stdout);

sub fail {
    print STDERR "$0: @_\n";
    exit 4;
}

sub finish {
    my ($code) = @_;
    my %closed = (\*STDERR => 1);
    for my $output (reverse grep { $_->{handle} } @outputs) {
        next if $closed{ $output->{handle} }++;
        close $output->{handle} or fail("couldn't close $output->{name}: $!");
    }
    exit($status || $code);
}

sub open_next_file {
    while (@operands) {
        $file_name = shift @operands;
        $line_number = 0; #? SEPARATE
        start_afresh(); #? start_afresh
        return $input = \*STDIN if $file_name eq '-';
        if (open my $handle, '<:raw', $file_name) {
            fail("read error on $file_name: Is a directory") if -d $handle;
            return $input = $handle;
        }
        print STDERR "$0: can't read $file_name: $!\n";
        $status = 2;
    }
    return $input = undef;
}

sub more_input {
    until ($input && !eof $input) {
        return 0 unless open_next_file();
    }
    return 1;
}

sub read_line {
    flush_queue() if @queue; #? queue
    $replaced = 0; #? replaced
    return undef unless more_input();
    my $text = readline $input;
    $terminated = chomp $text;
    $line_number++;
    return $text; #? !UTF8
    return decode_text($text); #? UTF8
}

#@ start_afresh
sub start_afresh {
    $hold = ''; #? hold
    reset_ranges(); #? reset_ranges
    seek $_, 0, 0 for grep { $_ && $_ != \*STDIN } values %line_files; #? line_files
}

#@ is_last
sub is_last {
    return eof $input; #? SEPARATE
    return !more_input(); #? !SEPARATE
}

#@ watch_regex
# Perl repeats a group only so many times. Its other warnings about regexes are of no interest.
my $watched;
BEGIN {
    $SIG{__WARN__} = sub {
        my ($message) = @_;
        $message = "$0: warning: Perl cannot repeat the group in /$watched/ often enough for line $line_number\n"
            if $message =~ /^Complex regular subexpression/;
        print STDERR $message unless $message =~ / in regexp?\b| in m\//;
    };
}

# Stands at the start of a regex, to which it adds nothing.
sub watch_regex {
    ($watched) = @_;
    return '';
}

#@ decode_text
# A byte that is not valid UTF-8 becomes a lone surrogate, which no regex of the script matches.
sub decode_text {
    my ($text) = @_;
    $text =~ s{
        ( [\xc2-\xdf] [\x80-\xbf]
        | (?! \xe0[\x80-\x9f] | \xed[\xa0-\xbf] ) [\xe0-\xef] [\x80-\xbf]{2}
        | (?! \xf0[\x80-\x8f] | \xf4[\x90-\xbf] ) [\xf0-\xf4] [\x80-\xbf]{3} )
        | ( [\x80-\xff] )
    }{ my $bytes = $1; defined $bytes && utf8::decode($bytes) ? $bytes : chr(0xdc00 + ord $2) }gex;
    return $text;
}

#@ encode_text
sub encode_text {
    my ($text) = @_;
    utf8::encode($text);
    $text =~ s/\xed([\xb2\xb3])(.)/chr((ord($1) & 3) << 6 | ord($2) & 63)/gse;
    return $text;
}

#@ put_bytes
sub put_bytes {
    my ($output, $bytes) = @_;
    open_output($output) unless $output->{handle}; #? DELAY_FILES
    print { $output->{handle} } $bytes or fail("couldn't write to $output->{name}: $!");
}

#@ settle
# A delimiter that the last line lacked is written only if more follows.
sub settle {
    my ($output) = @_;
    put_bytes($output, $/) if delete $output->{owed};
}

#@ put_line
sub put_line {
    my ($output, $text, $with_delimiter) = @_;
    $text = encode_text($text); #? UTF8
    settle($output);
    put_bytes($output, $with_delimiter ? $text . $/ : $text);
    $output->{owed} = !$with_delimiter;
}

#@ put_first_line
sub put_first_line {
    my ($output) = @_;
    my $end = index $_, $/;
    put_line($output, $end < 0 ? ($_, $terminated) : (substr($_, 0, $end), 1));
}

#@ open_output
sub open_output {
    my ($output) = @_;
    open $output->{handle}, '>:raw', $output->{name}
        or fail("couldn't open file $output->{name}: $!");
}

#@ new_output
sub new_output {
    my ($name, $handle) = @_;
    push @outputs, { name => $name, handle => $handle };
    open_output($outputs[-1]) unless $handle; #? !DELAY_FILES
    return $outputs[-1];
}

#@ flush_files
# What the script has written, it may read.
sub flush_files {
    require IO::Handle;
    $_->{handle} && $_->{handle}->flush for @outputs[1 .. $#outputs];
}

#@ copy_file
sub copy_file {
    my ($name) = @_;
    flush_files(); #? new_output
    open my $handle, '<:raw', $name or return;
    fail("read error on $name: Is a directory") if -d $handle;
    while (read $handle, my $bytes, 65536) {
        put_bytes($stdout, $bytes);
    }
}

#@ queue_text
sub queue_text {
    my ($text) = @_;
    $text = encode_text($text); #? UTF8
    push @queue, $text;
}

#@ queue_line
sub queue_line {
    my ($name) = @_;
    my $handle = $line_files{$name} or return;
    flush_files(); #? new_output
    fail("read error on $name: Is a directory") if -d $handle;
    my $text = readline $handle;
    push @queue, $text if defined $text;
}

#@ open_line_file
sub open_line_file {
    my ($name) = @_;
    return $line_files{$name} = \*STDIN if $name eq '/dev/stdin';
    open my $handle, '<:raw', $name or return;
    $line_files{$name} = $handle;
}

#@ flush_queue
sub flush_queue {
    settle($stdout);
    for my $entry (splice @queue) {
        ref $entry and copy_file($$entry), next; #? QUEUES_FILES
        put_bytes($stdout, $entry);
    }
}

#@ the_last_regex
sub the_last_regex {
    return $last_regex if defined $last_regex;
    print STDERR "$0: no previous regular expression\n";
    exit 1;
}

#@ in_range
# The end is looked for on the first line too, unless $from_next_line.
sub in_range {
    my ($index, $starts, $ends, $from_next_line) = @_;
    if ($ranges[$index] != 1) {
        return 0 unless $starts->();
        $ranges[$index] = 1;
        return 1 if $from_next_line;
    }
    $ranges[$index] = 2 if $ends->();
    return 1;
}

#@ in_range_to_line
# $first is the line number that the range starts at, if it has one.
sub in_range_to_line {
    my ($index, $starts, $last, $first) = @_;
    my $starting = $ranges[$index] != 1;
    return 0 if $starting && !$starts->();
    $ranges[$index] = $line_number >= $last ? 2 : 1;
    return $line_number <= $last || $starting && (!$first || $line_number == $first);
}

#@ substitute
# Unlike s///g, this does not count an empty match that touches the match before it.
sub substitute {
    my ($regex, $occurrence, $global, $replacement) = @_;
    my ($text, $result, $copied, $count, $from, $last_end) = ($_, '', 0, 0, 0, -1);
    while ($text =~ /$regex/g) {
        my ($start, $end) = ($-[0], $+[0]);
        if (($start < $end || $start != $last_end) && ++$count >= $occurrence) {
            $result .= substr($text, $copied, $start - $copied) . $replacement->();
            $copied = $end;
            last unless $global;
        }
        $last_end = $end;
        $from = $end > $from ? $end : $from + 1;
        last if $from > length $text;
        pos($text) = $from;
    }
    return 0 if $count < $occurrence;
    $_ = $result . substr $text, $copied;
    return 1;
}

#@ to_upper
# One character never becomes two.
sub to_upper {
    return join '', map { length(uc) == 1 ? uc : $_ } split //, shift;
}

#@ to_lower
sub to_lower {
    return join '', map { substr lc, 0, 1 } split //, shift;
}

#@ change_first
sub change_first {
    my ($change, $text) = @_;
    return $text =~ /\A(.)(.*)\z/s ? do { my $rest = $2; $change->("$1") . $rest } : '';
}

#@ run_shell
sub run_shell {
    my ($command) = @_;
    $command = encode_text($command); #? UTF8
    $command =~ s/\0.*//s;
    open my $pipe, '-|:raw', '/bin/sh', '-c', $command or fail('error in subprocess');
    local $/;
    return readline($pipe) // '';
}

#@ evaluate
sub evaluate {
    $_ = run_shell($_);
    chomp;
    $_ = decode_text($_); #? UTF8
}

#@ list_space
sub list_space {
    my ($width) = @_;
    my %escapes = ("\\" => '\\\\', "\a" => '\a', "\b" => '\b', "\t" => '\t', "\n" => '\n',
                   "\cK" => '\v', "\f" => '\f', "\r" => '\r');
    my ($bytes, $result, $column) = ($_, '', 0);
    $bytes = encode_text($bytes); #? UTF8
    for my $byte (split //, $bytes) {
        my $form = $escapes{$byte} // ($byte =~ /[ -~]/ ? $byte : sprintf '\\%03o', ord $byte);
        if ($width && $column + length($form) >= $width) {
            $result .= "\\$/";
            $column = 0;
        }
        $result .= $form;
        $column += length $form;
    }
    put_line($stdout, $result . '$', 1);
}

#@ fill_space
sub display_width {
    my ($text) = @_;
    my $width = length $text;
    $width += () = $text =~ /[\p{Ea=W}\p{Ea=F}]/g; #? UTF8
    $width -= () = $text =~ /[\p{Mn}\p{Me}]/g; #? UTF8
    return $width;
}

sub cost_of_starting_line {
    my ($words, $index) = @_;
    my ($word, $before, $cost) = ($words->[$index], $index > 0 && $words->[$index - 1], 4900);
    if    (!$before)                                   { }
    elsif ($before->{stop})                            { $cost += $before->{final} ? -2500 : 360000 }
    elsif ($before->{text} =~ /[[:punct:]]\z/a)        { $cost -= 1600 }
    elsif ($index > 1 && $words->[$index - 2]{final})  { $cost += int(40000 / ($before->{width} + 2)) }
    return $cost - 1600 if $word->{text} =~ /\A[(\['`"]/;
    return $cost + ($word->{final} ? int(22500 / ($word->{width} + 2)) : 0);
}

# Finds the cheapest line breaks, working back from the last word.
sub fill_paragraph {
    my ($words, $limit, @indents) = @_;
    for my $index (reverse 0 .. $#$words) {
        my $word = $words->[$index];
        my $width = $indents[ $index > 0 ] + $word->{width};
        for my $next ($index + 1 .. @$words) {
            my ($after, $cost) = ($words->[$next], 0);
            $cost = $after->{cost} + 100 * (int($limit * 187 / 200) - $width)**2 if $after;
            $cost += 50 * ($width - $after->{span})**2 if $after && $after->{break} < @$words;
            @$word{qw(cost span break)} = ($cost, $width, $next)
                if !$word->{break} || $cost < $word->{cost};
            last if !$after || ($width += $words->[ $next - 1 ]{gap} + $after->{width}) >= $limit;
        }
        $word->{cost} += cost_of_starting_line($words, $index);
    }
    my $result = '';
    for (my $first = 0; $first < @$words; $first = $words->[$first]{break}) {
        $result .= ' ' x ($_ == $first ? $indents[ $first > 0 ] : $words->[ $_ - 1 ]{gap})
            . $words->[$_]{text} for $first .. $words->[$first]{break} - 1;
        $result .= "\n";
    }
    return $result;
}

sub fill_space {
    my ($limit) = @_;
    my ($text, $result, $column) = ($_, '', 0);
    my $skip_blanks = sub { $column += $1 eq "\t" ? 8 - $column % 8 : 1 while $text =~ /\G([ \t])/gc };
    my $at_end = sub { substr($text, pos $text, 1) =~ /\A\n?\z/ };
    for (pos($text) = 0; pos($text) < length $text;) {
        $result .= "\n", next if $text =~ /\G\n/gc;
        my (@words, @indents);
        do {
            $indents[0] //= $column;
            while ($text =~ /\G([^\n][^ \t\n\cK\f\r]*)/gc) {
                my $word = { text => "$1" };
                my $end = $column += $word->{width} = display_width($word->{text});
                $skip_blanks->();
                $word->{stop} = $word->{text} =~ /[.?!][)\]'"]*\z/;
                $word->{final} = $word->{stop} && ($at_end->() || $column - $end > 1);
                $word->{gap} = $at_end->() ? 1 + $word->{final} : $column - $end;
                push @words, $word;
            }
            $column = $text =~ /\G\n/gc ? 0 : $indents[0];
            $skip_blanks->();
            $indents[1] //= $column;
        } until ($at_end->() || $column != $indents[1]);
        $words[-1]{final} = 1;
        $result .= fill_paragraph(\@words, $limit, @indents);
    }
    $result = encode_text($result); #? UTF8
    settle($stdout);
    put_bytes($stdout, $result);
}

