#include "model/ranks/ranks.h"

#include "model/ranks/launcher.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* In seconds. A pause is a share of the wait so far, which bounds the time that it can waste. */
static const double SHORTEST_PAUSE = 5e-5, LONGEST_PAUSE = 5e-3, PAUSE_SHARE = 0.01;

/* How often a thread that waits looks for a cancellation. */
static const double PATIENCE = 0.05;

typedef struct {
    bool taken;
    bool given_up; /* its reply was not waited for, so it is never asked again */
    uint64_t study;
    pthread_cond_t answered;
    limen_text reply;
} seat;

struct limen_ranks {
    const limen_transport *transport;
    size_t own, count;
    pthread_mutex_t lock; /* of all below, and of the transport */
    pthread_cond_t freed, asked;
    pthread_t postman;
    bool leaving, sampling_at_home;
    size_t unanswered;
    uint64_t studies;
    double last_traffic;
    seat seats[];
};

void limen_message_free(limen_message *message)
{
    cJSON_Delete(message->head);
    limen_text_free(&message->data);
    *message = (limen_message){0};
}

/* The data, a NUL, and the head as text, which has none. */
static bool pack(limen_message *message)
{
    limen_text_add_bytes(&message->data, "", 1);
    limen_json_print(&message->data, message->head, false);
    return !message->data.exhausted && message->data.length <= INT_MAX;
}

/* Takes the bytes over. The head is NULL if there is none. */
static limen_message unpack(limen_text bytes)
{
    limen_error ignored;
    char *end = memrchr(bytes.data, '\0', bytes.length);
    bytes.data[bytes.length] = '\0';
    bytes.length = end ? (size_t)(end - bytes.data) : 0;
    return (limen_message){end ? limen_json_parse(end + 1, "message", &ignored) : NULL, bytes};
}

static limen_text poll_once(const limen_ranks *self, size_t *rank)
{
    limen_text bytes = {0};
    bytes.data = self->transport->poll(rank, &bytes.length);
    bytes.capacity = bytes.length + 1;
    return bytes;
}

static double pause_after(double since)
{
    return fmin(fmax(PAUSE_SHARE * (limen_clock() - since), SHORTEST_PAUSE), LONGEST_PAUSE);
}

static void wait_for(limen_ranks *self, pthread_cond_t *signal, double seconds)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += (long)(1e9 * seconds);
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_clockwait(signal, &self->lock, CLOCK_MONOTONIC, &until);
}

static void *deliver(void *context)
{
    limen_ranks *self = context;
    pthread_mutex_lock(&self->lock);
    while (!self->leaving) {
        size_t rank = 0;
        limen_text reply = self->unanswered > 0 ? poll_once(self, &rank) : (limen_text){0};
        if (reply.data) {
            self->seats[rank].reply = reply;
            self->unanswered--;
            self->last_traffic = limen_clock();
            pthread_cond_signal(&self->seats[rank].answered);
        } else if (self->unanswered > 0) {
            wait_for(self, &self->asked, pause_after(self->last_traffic));
        } else {
            pthread_cond_wait(&self->asked, &self->lock);
        }
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

bool limen_ranks_join(limen_ranks **ranks, limen_error *error)
{
    const limen_transport *transport = NULL;
    size_t own = 0, count = 0;
    *ranks = NULL;
    if (!limen_launcher_connect(&transport, &own, &count, error))
        return false;
    if (!transport)
        return true;
    limen_ranks *self = calloc(1, sizeof *self + count * sizeof(seat));
    if (!self)
        return limen_fail_memory(error);
    self->transport = transport;
    self->own = own;
    self->count = count;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->freed, NULL);
    pthread_cond_init(&self->asked, NULL);
    for (size_t rank = 0; rank < count; rank++)
        pthread_cond_init(&self->seats[rank].answered, NULL);
    if (own == 0 && pthread_create(&self->postman, NULL, deliver, self) != 0) {
        free(self);
        return limen_fail_memory(error);
    }
    *ranks = self;
    return true;
}

void limen_ranks_leave(limen_ranks *self)
{
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    self->leaving = true;
    pthread_cond_signal(&self->asked);
    pthread_mutex_unlock(&self->lock);
    if (self->own == 0)
        pthread_join(self->postman, NULL);
    /* A rank that was given up on may be hours from listening. Without a farewell, the launcher
     * ends them all. */
    for (size_t rank = 1; self->own == 0 && self->unanswered == 0 && rank < self->count; rank++)
        self->transport->send(rank, "", 0);
    if (self->unanswered == 0)
        self->transport->finish();
    for (size_t rank = 0; rank < self->count; rank++) {
        limen_text_free(&self->seats[rank].reply);
        pthread_cond_destroy(&self->seats[rank].answered);
    }
    pthread_cond_destroy(&self->freed);
    pthread_cond_destroy(&self->asked);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

size_t limen_ranks_own(const limen_ranks *self)
{
    return self->own;
}

size_t limen_ranks_count(const limen_ranks *self)
{
    return self->count;
}

static bool *flag_of(limen_ranks *self, limen_seating seating, size_t rank)
{
    return rank == 0 && seating == LIMEN_SEAT_FOR_SAMPLES ? &self->sampling_at_home
                                                          : &self->seats[rank].taken;
}

static size_t find_free(limen_ranks *self, limen_seating seating, uint64_t study)
{
    size_t found = SIZE_MAX;
    for (size_t rank = 0; rank < (seating == LIMEN_SEAT_AT_HOME ? 1 : self->count); rank++) {
        if (*flag_of(self, seating, rank))
            continue;
        if (rank == 0 || self->seats[rank].study == study)
            return rank;
        /* The oldest study is the likeliest to be over. */
        if (found == SIZE_MAX || self->seats[rank].study < self->seats[found].study)
            found = rank;
    }
    return found;
}

bool limen_ranks_take(limen_ranks *self, limen_seating seating, uint64_t study,
                      const limen_context *context, size_t *rank)
{
    pthread_mutex_lock(&self->lock);
    while ((*rank = find_free(self, seating, study)) == SIZE_MAX && !limen_cancelled(context))
        wait_for(self, &self->freed, PATIENCE);
    if (*rank != SIZE_MAX)
        *flag_of(self, seating, *rank) = true;
    pthread_mutex_unlock(&self->lock);
    return *rank != SIZE_MAX;
}

void limen_ranks_release(limen_ranks *self, limen_seating seating, size_t rank)
{
    pthread_mutex_lock(&self->lock);
    *flag_of(self, seating, rank) = self->seats[rank].given_up;
    pthread_cond_broadcast(&self->freed);
    pthread_mutex_unlock(&self->lock);
}

uint64_t limen_ranks_number_study(limen_ranks *self)
{
    pthread_mutex_lock(&self->lock);
    uint64_t number = ++self->studies;
    pthread_mutex_unlock(&self->lock);
    return number;
}

uint64_t *limen_ranks_study_of(limen_ranks *self, size_t rank)
{
    return &self->seats[rank].study;
}

bool limen_ranks_ask(limen_ranks *self, size_t rank, limen_message *message,
                     const limen_context *context, limen_error *error)
{
    seat *other = &self->seats[rank];
    if (!pack(message))
        return limen_fail_memory(error);
    pthread_mutex_lock(&self->lock);
    self->transport->send(rank, message->data.data, message->data.length);
    self->unanswered++;
    self->last_traffic = limen_clock();
    pthread_cond_signal(&self->asked);
    while (!other->reply.data && !limen_cancelled(context))
        wait_for(self, &other->answered, PATIENCE);
    limen_text reply = other->reply;
    other->reply = (limen_text){0};
    other->given_up = !reply.data;
    pthread_mutex_unlock(&self->lock);
    limen_message_free(message);
    if (!reply.data)
        return limen_fail_cancelled(error);
    *message = unpack(reply);
    return message->head || limen_fail_memory(error);
}

bool limen_ranks_listen(limen_ranks *self, limen_message *request)
{
    size_t rank = 0;
    double since = limen_clock();
    limen_text bytes;
    while ((bytes = poll_once(self, &rank)).data == NULL)
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * pause_after(since))}, NULL);
    bool dismissed = bytes.length == 0;
    *request = unpack(bytes);
    if (dismissed)
        limen_message_free(request);
    return !dismissed;
}

/* One that cannot be packed goes empty, which rank 0 reports. */
void limen_ranks_answer(limen_ranks *self, limen_message *reply)
{
    bool packed = pack(reply);
    self->transport->send(0, packed ? reply->data.data : "", packed ? reply->data.length : 0);
    limen_message_free(reply);
}
