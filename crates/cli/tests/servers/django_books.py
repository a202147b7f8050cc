"""25 books by 3 authors, as JSON:API from djangorestframework-jsonapi."""

from wsgiref.simple_server import WSGIRequestHandler, make_server

import django
from django.conf import settings

from lifetime import announce

settings.configure(
    SECRET_KEY="test",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    INSTALLED_APPS=["rest_framework", __name__],
    MIDDLEWARE=["django.middleware.http.ConditionalGetMiddleware"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}},
    REST_FRAMEWORK={
        "PAGE_SIZE": 10,
        "UNAUTHENTICATED_USER": None,
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "EXCEPTION_HANDLER": "rest_framework_json_api.exceptions.exception_handler",
        "DEFAULT_PAGINATION_CLASS": "rest_framework_json_api.pagination.JsonApiPageNumberPagination",
        "DEFAULT_PARSER_CLASSES": ["rest_framework_json_api.parsers.JSONParser"],
        "DEFAULT_RENDERER_CLASSES": ["rest_framework_json_api.renderers.JSONRenderer"],
    },
)
django.setup()

from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from django.urls import path
from rest_framework.routers import SimpleRouter
from rest_framework_json_api import serializers, views


class Author(models.Model):
    name = models.CharField(max_length=40)


class Book(models.Model):
    title = models.CharField(max_length=40)
    author = models.ForeignKey(Author, models.CASCADE)


class AuthorSerializer(serializers.HyperlinkedModelSerializer):
    class Meta:
        model, resource_name, fields = Author, "authors", ["url", "name"]


class BookSerializer(serializers.HyperlinkedModelSerializer):
    author = serializers.ResourceRelatedField(queryset=Author.objects, related_link_view_name="book-related")
    included_serializers = {"author": AuthorSerializer}

    class Meta:
        model, resource_name, fields = Book, "books", ["url", "title", "author"]


class Authors(views.ModelViewSet):
    queryset, serializer_class = Author.objects.order_by("id"), AuthorSerializer


class Books(views.ModelViewSet):
    queryset, serializer_class = Book.objects.order_by("id"), BookSerializer


router = SimpleRouter(trailing_slash=False)
router.register("authors", Authors)
router.register("books", Books)
related = path("books/<pk>/<related_field>", Books.as_view({"get": "retrieve_related"}), name="book-related")
urlpatterns = [*router.urls, related]

with connection.schema_editor() as schema:
    schema.create_model(Author)
    schema.create_model(Book)
authors = [Author.objects.create(name=f"Author {number}") for number in (1, 2, 3)]
for number in range(1, 26):
    Book.objects.create(title=f"Book {number}", author=authors[(number - 1) % 3])

WSGIRequestHandler.log_message = lambda *_: None
server = make_server("127.0.0.1", 0, get_wsgi_application())
announce(server.server_port)
server.serve_forever()
